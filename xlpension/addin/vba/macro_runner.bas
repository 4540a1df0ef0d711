' Gathers what the macro asks for, lets Python work out the result, and writes that whole or not at all.
Public Sub XlpensionPress(ByVal macroName As String, book As Object)
    Dim given, ticket, steps, problem As String
    If isBusy Then
        If XlpensionAsk("confirm", _("A button is still working. Cancel it?"), "") <> "" Then isCancelled = True
        Exit Sub
    End If
    On Error GoTo failed
    XlpensionForgetFailure
    given = Gathered(macroName, book)
    If IsEmpty(given) Then Exit Sub
    isBusy = True
    isCancelled = False
    XlpensionProgress ""
    ' Not repeatable: if Python dies here, the work may have been done.
    XlpensionCall "xlpension_start", given, False, ticket
    steps = Awaited(ticket, given(2))
    WriteAll book, steps
    isBusy = False
    Finish book, steps
    Exit Sub
failed:
    problem = XlpensionReason(Err.Description)
    problem = problem & vbLf & vbLf & _("The workbook has not been changed.")
    If Not IsEmpty(ticket) Then problem = problem & Abandoned(ticket, given(2))
    isBusy = False
    XlpensionProgress ""
    XlpensionTell problem, True
End Sub

' Cancels the work in Python. Gives a sentence for the user if that comes too late.
Private Function Abandoned(ByVal ticket As String, ByVal language As String) As String
    Dim steps
    On Error GoTo unreachable
    XlpensionCall "xlpension_poll", Array(ticket, True, language), False, steps
    If steps(0, 0) = "saved" Then Abandoned = " " & _("The files had already been saved.")
unreachable:
End Function

Public Sub XlpensionManual()
    XlpensionOpenManual Stamp(ActiveWorkbook, "xlpension_kind"), LanguageOf(ActiveWorkbook)
End Sub

Public Sub XlpensionManualFromRibbon(control As Object)
    XlpensionManual
End Sub

' The macro, the workbook and its language, then a label and a value for each step. Empty if a dialog is cancelled.
Private Function Gathered(ByVal macroName As String, book As Object)
    Dim plan, given(), target, answer As String, i As Long, last As Long
    XlpensionCall "xlpension_plan", Array(macroName, Stamp(book, "xlpension_kind"), _
        LanguageOf(book), Stamp(book, "xlpension_format")), True, plan
    ReDim given(0 To 2)
    given(0) = macroName
    given(1) = ""
    If Not book Is Nothing Then given(1) = book.FullName
    given(2) = LanguageOf(book)
    For i = 0 To UBound(plan, 1)
        If plan(i, 0) = "end" Then Exit For
        last = UBound(given) + 2
        ReDim Preserve given(0 To last)
        given(last - 1) = plan(i, 1)
        Select Case plan(i, 0)
        Case "read"
            Set given(last) = Named(book, plan(i, 1))
        Case "probe"
            given(last) = Probe(plan(i, 1))
        Case "recalculate"
            RecalculateAll
        Case Else
            answer = XlpensionAsk(plan(i, 0), plan(i, 1), plan(i, 2))
            If answer = "" Then Exit Function
            given(last - 1) = plan(i, 0)
            given(last) = answer
            ' Excel's dialog does not ask before replacing a file, and only Python finds one that is in OneDrive.
            If plan(i, 0) = "save" Then
                XlpensionCall "xlpension_target", Array(answer, given(2)), True, target
                If target(0, 0) = "replace" Then
                    answer = XlpensionFilled(_("{0} exists. Replace it?"), target(0, 1))
                    If XlpensionAsk("confirm", answer, "") = "" Then Exit Function
                End If
                given(last - 1) = target(0, 0)
                given(last) = target(0, 1)
            End If
        End Select
    Next
    Gathered = given
End Function

' Python works in the background and answers "busy" with its progress. Esc raises error 18, at any line.
Private Function Awaited(ByVal ticket As String, ByVal language As String)
    Dim steps
    On Error GoTo interrupted
again:
    Do
        XlpensionCall "xlpension_poll", Array(ticket, isCancelled, language), False, steps
        If steps(0, 0) <> "busy" Then Exit Do
        XlpensionProgress steps(0, 1)
    Loop
    XlpensionProgress ""
    Awaited = steps
    Exit Function
interrupted:
    If Err.Number <> ESCAPE_PRESSED Then XlpensionRefuse XlpensionReason(Err.Description)
    isCancelled = True
    Resume again
End Function

' LibreOffice has no CalculateFull; its Calculate does the same.
Private Sub RecalculateAll()
    Dim host As Object
    Set host = Application
    On Error GoTo plain
    host.CalculateFull
    Exit Sub
plain:
    host.Calculate
End Sub

Private Function Stamp(book As Object, ByVal rangeName As String)
    Stamp = ""
    On Error GoTo absent
    Stamp = Named(book, rangeName).Value
    ' LibreOffice's Value is text as it is shown, and the kind is shown as the workbook's title.
    If VarType(Named(book, rangeName).Value) = vbString Then Stamp = Named(book, rangeName).Formula
absent:
End Function

' The add-in's buttons speak the language of the workbook that they work on.
Private Function LanguageOf(book As Object) As String
    LanguageOf = Stamp(book, "xlpension_language")
    If LanguageOf = "" Then LanguageOf = OWN_LANGUAGE
End Function

Private Function Named(book As Object, ByVal rangeName As String) As Object
    On Error GoTo absent
    Set Named = book.Names(rangeName).RefersToRange
    If Not Named Is Nothing Then Exit Function
absent:
    XlpensionRefuse XlpensionFilled(_("the defined name {0} is missing or its cells were deleted"), rangeName)
End Function

Private Sub WriteAll(book As Object, steps)
    Dim earlier(), i As Long, done As Long, calculation As Long, problem As String
    If book Is Nothing Then Exit Sub
    ReDim earlier(0 To UBound(steps, 1))
    calculation = Application.Calculation
    done = -1
    On Error GoTo undo
    Application.Calculation = xlCalculationManual
    For i = 0 To UBound(steps, 1)
        If steps(i, 0) = "write" Then
            earlier(i) = Snapshot(Named(book, steps(i, 1)))
            done = i
            WriteTable Named(book, steps(i, 1)), steps, i
        End If
    Next
    Application.Calculation = calculation
    If done >= 0 Then Application.Calculate
    Exit Sub
undo:
    problem = Err.Description
    If problem = XlpensionReason(problem) Then
        problem = XlpensionFilled(_("{0} could not be written: {1}"), steps(i, 1), problem)
    End If
    Restore book, steps, earlier, done
    Application.Calculation = calculation
    XlpensionRefuse XlpensionReason(problem)
End Sub

' The table's rows follow its "write" step, from the second column on.
Private Sub WriteTable(target As Object, steps, ByVal start As Long)
    Dim table(), i As Long, j As Long
    If steps(start, 2) > target.Rows.Count Or steps(start, 3) > target.Columns.Count Then
        XlpensionRefuse XlpensionFilled(_("the result does not fit in {0}"), steps(start, 1))
    End If
    If target.Worksheet.ProtectContents Then
        XlpensionRefuse XlpensionFilled(_("the sheet {0} is protected; unprotect it first"), target.Worksheet.Name)
    End If
    ReDim table(1 To steps(start, 2), 1 To steps(start, 3))
    For i = 1 To steps(start, 2)
        For j = 1 To steps(start, 3)
            table(i, j) = AsTyped(steps(start + i, j))
        Next
    Next
    ShowAllRows target.Worksheet
    target.ClearContents
    target.Resize(steps(start, 2), steps(start, 3)).Value = table
End Sub

' Excel puts an array in the wrong cells while a filter hides some of its rows.
Private Sub ShowAllRows(sheet As Object)
    Dim isFiltered As Boolean
    On Error Resume Next ' LibreOffice has no FilterMode.
    isFiltered = sheet.FilterMode
    On Error GoTo 0
    If isFiltered Then sheet.ShowAllData
End Sub

' The apostrophe keeps text such as =1+1 or 0001 from being interpreted.
Private Function AsTyped(content)
    AsTyped = content
    If VarType(content) <> vbString Then Exit Function
    If content <> "" Then AsTyped = "'" & content
End Function

Private Function Snapshot(target As Object)
    If target.Rows.Count = 1 And target.Columns.Count = 1 Then
        Dim formulas(1 To 1, 1 To 1), values(1 To 1, 1 To 1)
        formulas(1, 1) = target.Formula
        values(1, 1) = ExactValues(target)
        Snapshot = Array(formulas, values)
    Else
        Snapshot = Array(target.Formula, ExactValues(target))
    End If
End Function

' Value rounds currency cells; LibreOffice 7.4 has no Value2.
Private Function ExactValues(target As Object)
    ExactValues = target.Value
    On Error Resume Next
    ExactValues = target.Value2
End Function

Private Sub Restore(book As Object, steps, earlier, ByVal done As Long)
    Dim i As Long
    On Error Resume Next
    For i = done To 0 Step -1
        If steps(i, 0) = "write" Then PutBack Named(book, steps(i, 1)), earlier(i)(0), earlier(i)(1)
    Next
End Sub

' Constants come from the values, since Formula rounds a number to 15 digits.
Private Sub PutBack(target As Object, formulas, values)
    Dim i As Long, j As Long, isFormula As Boolean
    target.ClearContents
    For i = 1 To UBound(formulas, 1)
        For j = 1 To UBound(formulas, 2)
            isFormula = Left(formulas(i, j), 1) = "="
            If isFormula And VarType(values(i, j)) = vbString Then isFormula = formulas(i, j) <> values(i, j)
            If isFormula Then
                target.Cells(i, j).Formula = formulas(i, j)
            ElseIf formulas(i, j) <> "" Then
                target.Cells(i, j).Value = AsTyped(values(i, j))
            End If
        Next
    Next
End Sub

' What follows the writing cannot fail the macro any more.
Private Sub Finish(book As Object, steps)
    Dim i As Long
    On Error Resume Next
    For i = 0 To UBound(steps, 1)
        Select Case steps(i, 0)
        Case "trim"
            HideUnusedRows Named(book, steps(i, 1)), steps(i, 2)
        Case "show"
            Named(book, steps(i, 1)).Worksheet.Visible = xlSheetVisible
            Named(book, steps(i, 1)).Worksheet.Activate
        Case "tell", "warn"
            XlpensionTell steps(i, 1), steps(i, 0) = "warn"
        End Select
    Next
End Sub

Private Sub HideUnusedRows(target As Object, ByVal used As Long)
    target.EntireRow.Hidden = False
    If used < target.Rows.Count Then target.Offset(used, 0).Resize(target.Rows.Count - used).EntireRow.Hidden = True
End Sub
