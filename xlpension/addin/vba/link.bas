#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-<xlwings>.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-<xlwings>.dll" (ByRef result As Variant, _
    ByVal commandLine As String, ByVal mode As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-<xlwings>.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-<xlwings>.dll" (ByRef result As Variant, _
    ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryExW Lib "kernel32" (ByVal path As LongPtr, ByVal reserved As LongPtr, _
    ByVal flags As Long) As LongPtr
Private Declare PtrSafe Function GetEnvironmentVariableW Lib "kernel32" (ByVal variable As LongPtr, _
    ByVal buffer As LongPtr, ByVal size As Long) As Long
Private Declare PtrSafe Function GetShortPathNameW Lib "kernel32" (ByVal path As LongPtr, ByVal buffer As LongPtr, _
    ByVal size As Long) As Long
Private Declare PtrSafe Function GetFileAttributesW Lib "kernel32" (ByVal path As LongPtr) As Long

Public Const ESCAPE_PRESSED As Long = 18
Private Const QUIET_SECONDS As Long = 5
Private Const MOST_RESTARTS As Long = 50
Private server As Object, restarts As Long, failure As String, failedAt As Single

' Calls a function of udf_registry. If Python has died, a repeatable call goes to a new one, once.
' A Sub, because a formula in any open workbook can call an add-in's Function.
Public Sub XlpensionCall(ByVal functionName As String, given, ByVal isRepeatable As Boolean, result)
    Dim problem As String, isRepeat As Boolean
again:
    If server Is Nothing Then StartPython
    On Error GoTo failed
    result = server.CallUDF(REGISTRY, functionName, given)
    Exit Sub
failed:
    problem = Err.Description
    If Err.Number = ESCAPE_PRESSED Then Err.Raise ESCAPE_PRESSED
    Resume examine
examine:
    On Error GoTo 0
    If problem <> XlpensionReason(problem) Then XlpensionRefuse XlpensionReason(problem)
    ' The DLL reverses a traceback, so its first line has the cause.
    If IsAlive() Then XlpensionRefuse XlpensionFilled(_("Python failed: {0}"), FirstLine(problem)) & ToCheck()
    Set server = Nothing
    If Not isRepeatable Then XlpensionRefuse _("Python stopped while it was working; check any files that it was to write")
    If isRepeat Then GiveUp _("Python stopped twice in a row") & ToCheck()
    isRepeat = True
    GoTo again
End Sub

Public Sub XlpensionRefuse(ByVal reason As String)
    Err.Raise 1000, , REFUSAL & reason
End Sub

Public Function XlpensionReason(ByVal description As String) As String
    XlpensionReason = description
    If Left(description, Len(REFUSAL)) = REFUSAL Then XlpensionReason = Mid(description, Len(REFUSAL) + 1)
End Function

Public Function XlpensionFilled(ByVal message As String, ByVal one As String, Optional other)
    If Not IsMissing(other) Then message = Replace(message, "{1}", CStr(other))
    XlpensionFilled = Replace(message, "{0}", one)
End Function

Public Sub XlpensionForgetFailure()
    failure = ""
End Sub

' The other cells of this recalculation get the same answer without another attempt.
Private Sub GiveUp(ByVal reason As String)
    failure = reason
    failedAt = Timer
    XlpensionRefuse reason
End Sub

Private Function IsAlive() As Boolean
    On Error GoTo dead
    IsAlive = server.Str("alive") = "alive"
dead:
End Function

Private Sub StartPython()
    Dim python As String, startLog As String, problem As String, attempt As Long
    If failure <> "" And Abs(Timer - failedAt) < QUIET_SECONDS Then GiveUp failure
    python = Interpreter()
    startLog = Passable(EnvironmentVariable("TEMP"))
    If IsFullPath(startLog) Then startLog = startLog & "\xlpension-start.log" Else startLog = "nul"
    RemoveFile startLog
    ' Each workbook counts past the same dead Pythons, so all arrive at the same command line and share one.
    For attempt = 1 To MOST_RESTARTS
        problem = Activated("""" & python & """ " & OPTIONS & " """ & startLog & """ " & restarts)
        If problem = "" Then Exit Sub
        If InStr(problem, "hr = -2147023174") = 0 Then Exit For
        restarts = restarts + 1
    Next
    GiveUp XlpensionFilled(_("Python does not start: {0}"), StartFailure(problem, startLog)) & ToCheck()
End Sub

' The path for the command line, once the DLL that belongs to it is loaded.
Private Function Interpreter() As String
    Dim python As String
    python = NamedPython()
    If python = "" Then GiveUp _("XLPENSION_PYTHON is not set") & ToInstall()
    ' Windows would look for a bare name in Excel's current folder, and run a script through cmd.exe.
    If Not IsFullPath(python) Or LCase(Right(python, 4)) <> ".exe" Then
        GiveUp XlpensionFilled(_("XLPENSION_PYTHON is {0}; it must be the full path of python.exe"), python) & ToInstall()
    End If
    If Not IsLoaded(Folder(python) & "\" & DLL_NAME) Then
        If Not IsLoaded(Folder(Folder(python)) & "\" & DLL_NAME) Then
            GiveUp XlpensionFilled(_("{0} cannot be loaded from beside {1}"), DLL_NAME, python) & ToInstall()
        End If
    End If
    Interpreter = Passable(python)
    If Interpreter = "" Then
        GiveUp XlpensionFilled( _
            _("{0} has characters that Excel cannot pass on; install xlpension in a folder with a plain name"), python)
    End If
End Function

Private Function NamedPython() As String
    NamedPython = Replace(Trim(Replace(EnvironmentVariable(INTERPRETER_VARIABLE), """", "")), "/", "\")
End Function

' A workbook goes from one colleague to another, so its remedies must fit both ways of installing.
Private Function ToInstall() As String
    ToInstall = "; " & _("close Excel and run xlpension's installer, or 'xlpension install' if you use your own Python")
End Function

Private Function ToCheck() As String
    ToCheck = "; " & _("choose Zelfcontrole under xlpension in the Start menu, or run 'xlpension doctor'")
End Function

' It needs no Python, since help is wanted most when that fails.
Public Sub XlpensionOpenManual(ByVal kind As String, ByVal language As String)
    Dim pages As String, page As String
    pages = Folder(Folder(NamedPython())) & "\" & PAGES_BY_KIND & "\"
    ' The kind comes from a cell, and may not lead to another folder.
    If InStr(kind, ".") > 0 Or InStr(kind, "\") > 0 Or InStr(kind, "/") > 0 Then kind = "addin"
    If language <> "en" Then language = "nl"
    page = pages & kind & "-" & language & ".html"
    If IsFullPath(pages) Then
        If Not IsFile(page) Then page = pages & "addin-" & language & ".html"
        If IsFile(page) Then
            XlpensionBrowse page
            Exit Sub
        End If
    End If
    XlpensionTell _("The manual comes with xlpension's installer. Without that, it is the folder docs of the source."), False
End Sub

Private Function StartFailure(ByVal problem As String, ByVal startLog As String) As String
    StartFailure = FirstLine(problem)
    If InStr(problem, "Could not create Python process") = 1 Then
        StartFailure = XlpensionFilled( _
            _("Windows did not run it ({0}); if access is denied, Defender may forbid Office to start programs"), _
            FirstLine(Mid(problem, InStr(problem, ": ") + 2)))
    ElseIf InStr(problem, "Python process exited") = 1 Then
        StartFailure = LastLine(startLog)
        If StartFailure = "" Then StartFailure = _("it stopped at once; its environment is broken, or it is older than 3.11")
    End If
End Function

Private Function FirstLine(ByVal lines As String) As String
    FirstLine = Replace(Left(lines, InStr(lines & vbLf, vbLf) - 1), vbCr, "")
End Function

Private Function IsFullPath(ByVal path As String) As Boolean
    path = Replace(path, "/", "\")
    IsFullPath = Mid(path, 2, 2) = ":\" Or Left(path, 2) = "\\"
End Function

' A drive stays itself: a name without one would be looked up from the current folder.
Private Function Folder(ByVal path As String) As String
    Folder = path
    If InStrRev(path, "\") > 2 Then Folder = Left(path, InStrRev(path, "\") - 1)
End Function

' The DLL takes its command line in the ANSI code page, and expands $(...) in it. Empty if no name of the path will do.
Private Function Passable(ByVal path As String) As String
    If Not IsAnsi(path) Or InStr(path, "$(") > 0 Then path = ShortPath(path)
    If IsAnsi(path) And InStr(path, "$(") = 0 Then Passable = path
End Function

' ---- Windows itself. Outside Excel, the tests put their own in place of all that follows.

' Sets the server, or gives the reason why not.
Private Function Activated(ByVal commandLine As String) As String
    Dim result As Variant
    If XLPyDLLActivateAuto(result, commandLine, 1) = 0 Then Set server = result Else Activated = result
End Function

' The flags keep the current folder out of the search for what the DLL needs in turn.
Private Function IsLoaded(ByVal path As String) As Boolean
    IsLoaded = LoadLibraryExW(StrPtr(path), 0, &H1100) <> 0
End Function

' Environ would lose the letters outside the ANSI code page.
Private Function EnvironmentVariable(ByVal variable As String) As String
    Dim buffer As String, used As Long
    buffer = String(32767, vbNullChar)
    used = GetEnvironmentVariableW(StrPtr(variable), StrPtr(buffer), Len(buffer))
    EnvironmentVariable = Left(buffer, used)
End Function

Private Function ShortPath(ByVal path As String) As String
    Dim buffer As String, used As Long
    buffer = String(32767, vbNullChar)
    used = GetShortPathNameW(StrPtr(path), StrPtr(buffer), Len(buffer))
    ShortPath = Left(buffer, used)
End Function

Private Function IsFile(ByVal path As String) As Boolean
    IsFile = GetFileAttributesW(StrPtr(path)) <> -1
End Function

Private Function IsAnsi(ByVal path As String) As Boolean
    IsAnsi = StrConv(StrConv(path, vbFromUnicode), vbUnicode) = path
End Function

Private Sub RemoveFile(ByVal path As String)
    On Error Resume Next
    Kill path
End Sub

Private Function LastLine(ByVal path As String) As String
    Dim file As Integer, entry As String
    On Error GoTo unreadable
    file = FreeFile
    Open path For Input Access Read Shared As #file
    Do Until EOF(file)
        Line Input #file, entry
        If Trim(entry) <> "" Then LastLine = entry
    Loop
unreadable:
    Close #file
End Function
