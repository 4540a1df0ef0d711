' The chosen path, "yes" for a confirmation, or "" when the user cancels.
Public Function XlpensionAsk(ByVal dialog As String, ByVal prompt As String, ByVal files As String) As String
    Dim chosen
    Select Case dialog
    Case "open"
        chosen = Application.GetOpenFilename(files & "," & files, , prompt)
    Case "save"
        chosen = Application.GetSaveAsFilename("", files & "," & files, , prompt)
    Case "folder"
        With Application.FileDialog(4)
            .Title = prompt
            If .Show = -1 Then chosen = .SelectedItems(1)
        End With
    Case "confirm"
        If Confirmed(prompt) Then chosen = "yes"
    End Select
    If VarType(chosen) = vbString Then XlpensionAsk = chosen
End Function

Private Function Confirmed(ByVal prompt As String) As Boolean
    Confirmed = MsgBox(prompt, vbYesNo + vbQuestion + vbDefaultButton2, "xlpension") = vbYes
End Function

Public Sub XlpensionTell(ByVal message As String, ByVal isWarning As Boolean)
    MsgBox message, IIf(isWarning, vbExclamation, vbInformation), "xlpension"
End Sub

Public Sub XlpensionBrowse(ByVal page As String)
    On Error GoTo refused
    ThisWorkbook.FollowHyperlink page
    Exit Sub
refused:
    XlpensionTell XlpensionFilled(_("Excel did not open the manual. It is in {0}"), page), True
End Sub

' While there is progress to show, Esc cancels. After that it is ignored, so that it cannot stop the writing halfway.
Public Sub XlpensionProgress(ByVal progress As String)
    If progress = "" Then
        Application.EnableCancelKey = xlDisabled
        Application.StatusBar = False
    Else
        Application.EnableCancelKey = xlErrorHandler
        Application.StatusBar = progress
        DoEvents
    End If
End Sub
