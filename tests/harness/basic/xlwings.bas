Option VBASupport 1
Public Bridge As Object

Sub Connect(given)
    Set Bridge = given
End Sub

Function XLPy()
    Set XLPy = New PythonStandIn
End Function

Function CalcError(code)
    CalcError = Bridge.callFunction("error", Array(code))
End Function
