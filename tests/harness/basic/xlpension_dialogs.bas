Option VBASupport 1

Function XlpensionAsk(ByVal dialog As String, ByVal prompt As String, ByVal files As String) As String
    XlpensionAsk = Bridge.callFunction("ask", Array(dialog, prompt))
End Function

Sub XlpensionTell(ByVal message As String, ByVal isWarning As Boolean)
    Bridge.callFunction "tell", Array(message, isWarning)
End Sub
