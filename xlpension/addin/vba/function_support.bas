' Excel would send a whole column cell by cell, and only the first area of a union.
Private Function CheckedCells(given)
    Dim i As Long
    For i = LBound(given) To UBound(given)
        If TypeName(given(i)) = "Range" Then
            If given(i).Areas.Count > 1 Then
                Err.Raise 1000, , "argument " & (i + 1) & " has several areas; select one block of cells"
            End If
            If CDbl(given(i).Rows.Count) * given(i).Columns.Count > MOST_CELLS Then
                Err.Raise 1000, , "argument " & (i + 1) & " has more than " & MOST_CELLS & _
                    " cells; select only the cells in use"
            End If
        End If
    Next
    CheckedCells = given
End Function

' A refusal arrives as the last line of a Python traceback; anything else means that Python is not set up.
Public Function XlpensionReason(ByVal description As String) As String
    Const MARK As String = "InputError: "
    Dim position As Long
    position = InStrRev(description, MARK)
    If position > 0 Then
        description = Mid(description, position + Len(MARK))
    ElseIf Left(description, 9) <> "argument " Then
        description = "Python failed; run 'xlpension install' and 'xlpension doctor', then restart Excel. " & _
            "Details: " & Right(description, 400)
    End If
    Do While Right(description, 1) = vbLf Or Right(description, 1) = vbCr
        description = Left(description, Len(description) - 1)
    Loop
    XlpensionReason = description
End Function

' A real error value, which SUM cannot skip. The reason is kept for WK_WHY.
Private Function RefusedCall(ByVal functionName As String, ByVal description As String)
    Dim key As String
    key = CallerKey()
    If key = "" Then key = functionName
    If XlpensionReasons Is Nothing Then Set XlpensionReasons = New Collection
    If StoredReason(key) <> "" Then XlpensionReasons.Remove key
    XlpensionReasons.Add XlpensionReason(description), key
    RefusedCall = CVErr(2015)
End Function

Private Function CellKey(cell) As String
    On Error GoTo unknown
    CellKey = cell.Worksheet.Parent.Name & "!" & cell.Worksheet.Name & "!" & cell.Row & "," & cell.Column
unknown:
End Function

' Empty outside a cell, and in LibreOffice, which does not tell who calls.
Private Function CallerKey() As String
    Dim host As Object
    On Error GoTo unknown
    Set host = Application
    If TypeName(host.Caller) = "Range" Then CallerKey = CellKey(host.Caller)
unknown:
End Function

Private Function FormulaKey(cell) As String
    FormulaKey = CellKey(cell)
    On Error GoTo unknown
    If cell.HasArray Then FormulaKey = CellKey(cell.CurrentArray)
unknown:
End Function

Private Function StoredReason(ByVal key As String) As String
    On Error GoTo unknown
    StoredReason = XlpensionReasons.Item(key)
unknown:
End Function

Public Function WK_WHY(cell)
    Dim first As Object, formula As String, start As Long
    Set first = cell.Cells(1, 1)
    WK_WHY = ""
    If Not IsError(first.Value) And Left(first.Text, 1) <> "#" Then Exit Function
    WK_WHY = StoredReason(FormulaKey(first))
    formula = UCase(first.Formula)
    start = InStr(formula, "WK_")
    If WK_WHY = "" And start > 0 Then WK_WHY = StoredReason(Mid(formula, start, InStr(start, formula, "(") - start))
    If WK_WHY = "" Then WK_WHY = "no WK_ function has refused in this cell; recalculate with Ctrl+Alt+F9"
End Function

' Excel refuses MacroOptions while no workbook is visible, which is how an add-in starts.
Public Sub Auto_Open()
    Dim wasSaved As Boolean, scratch As Object
    On Error Resume Next
    wasSaved = ThisWorkbook.Saved
    If ActiveWorkbook Is Nothing Then Set scratch = Workbooks.Add
    DescribeFunctions
    If Not scratch Is Nothing Then scratch.Close False
    ThisWorkbook.Saved = wasSaved
End Sub

Private Sub Describe(ByVal functionName As String, ByVal help As String, argumentHelp)
    On Error Resume Next
    Application.MacroOptions Macro:="'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & functionName, _
        Description:=help, Category:=WIZARD_CATEGORY, ArgumentDescriptions:=argumentHelp
End Sub
