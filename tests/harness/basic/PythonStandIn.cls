Option VBASupport 1
Option ClassModule

Public Function CallUDF(moduleName, functionName, given, Optional book, Optional caller)
    Dim sent(), answer, i
    If UBound(given) >= 0 Then ReDim sent(0 To UBound(given))
    For i = 0 To UBound(given)
        sent(i) = Tagged(given(i))
    Next
    answer = Bridge.callFunction("call", Array(moduleName, functionName, sent))
    If answer(0) <> "" Then Err.Raise 1000, , answer(0)
    CallUDF = Shaped(answer(1))
End Function

Private Function Tagged(argument)
    If IsEmpty(argument) Then
        Tagged = Array("blank", 0)
    ElseIf TypeName(argument) = "Range" Then
        Tagged = Array("range", CellsOf(argument))
    ElseIf VarType(argument) >= 2 And VarType(argument) <= 6 Then
        Tagged = Array("value", CDbl(argument))
    Else
        Tagged = Array("value", argument)
    End If
End Function

' Apart, because LibreOffice takes a variable for an object from the first dot behind it.
Private Function CellsOf(area)
    CellsOf = area.CellRange.getDataArray()
End Function

' As xlwings' COM server returns it: one cell as a value, one row as a vector, the rest as a matrix.
Private Function Shaped(rows)
    Dim matrix(), row, i, j
    If UBound(rows) = 0 Then
        row = rows(0)
        If UBound(row) = 0 Then Shaped = row(0) Else Shaped = row
        Exit Function
    End If
    ReDim matrix(0 To UBound(rows), 0 To UBound(rows(0)))
    For i = 0 To UBound(rows)
        row = rows(i)
        For j = 0 To UBound(row)
            matrix(i, j) = row(j)
        Next
    Next
    Shaped = matrix
End Function
