Private Function Activated(ByVal commandLine As String) As String
    Dim problem As String
    problem = Bridge.callFunction("activate", Array(commandLine))
    If problem = "" Then Set server = PythonAt(commandLine)
    Activated = problem
End Function

Private Function IsLoaded(ByVal path As String) As Boolean
    IsLoaded = Bridge.callFunction("load_library", Array(path))
End Function

Private Function EnvironmentVariable(ByVal variable As String) As String
    EnvironmentVariable = Bridge.callFunction("variable", Array(variable))
End Function

Private Function ShortPath(ByVal path As String) As String
    ShortPath = Bridge.callFunction("short_path", Array(path))
End Function

Private Function IsFile(ByVal path As String) As Boolean
    IsFile = Bridge.callFunction("is_file", Array(path))
End Function

Private Function IsAnsi(ByVal path As String) As Boolean
    IsAnsi = Bridge.callFunction("is_ansi", Array(path))
End Function

Private Sub RemoveFile(ByVal path As String)
    Bridge.callFunction "remove_file", Array(path)
End Sub

Private Function LastLine(ByVal path As String) As String
    LastLine = Bridge.callFunction("last_line", Array(path))
End Function
