Option VBASupport 1

Function XlpensionAsk(ByVal dialog As String, ByVal prompt As String, ByVal files As String) As String
    XlpensionAsk = Bridge.callFunction("ask", Array(dialog, prompt))
End Function

Sub XlpensionTell(ByVal message As String, ByVal isWarning As Boolean)
    Bridge.callFunction "tell", Array(message, isWarning)
End Sub

Sub XlpensionBrowse(ByVal page As String)
    Bridge.callFunction "browse", Array(page)
End Sub

Sub XlpensionProgress(ByVal progress As String)
    If progress = "" Then Exit Sub
    Select Case Bridge.callFunction("show", Array(progress))
    Case "escape"
        Err.Raise 18
    Case "error"
        Err.Raise 1004, , "Application-defined or object-defined error"
    Case "click"
        XlpensionSelfTest
    End Select
End Sub
