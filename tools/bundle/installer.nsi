; The per-user installer. `installer.py` defines VERSION, OUTPUT, LISTS and the names of the bundle's folders.
; With PAYLOAD it holds the bundle; without, it installs the unpacked zip that it lies in.
; Whatever can go wrong with files or with Excel's settings is left to xlpension/cli/installer.py.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
; LZMA would save a third, and take minutes to build and longer to unpack.
SetCompressor zlib
Name "xlpension ${VERSION}"
BrandingText "xlpension ${VERSION}"
OutFile "${OUTPUT}"
ShowInstDetails show

!include LogicLib.nsh
!include MUI2.nsh

!define REGISTERED "Software\Microsoft\Windows\CurrentVersion\Uninstall\xlpension"
!define MENU "$SMPROGRAMS\xlpension"
!define STAGING "$INSTDIR\xlpension-uitpakken"
!define LOG "$TEMP\xlpension-installatie.log"
!define STEP "-m xlpension.cli.installer"
!define REFUSED 2
!define CHECK_FAILED 3
!define IN_USE 4

InstallDir "$LOCALAPPDATA\Programs\xlpension"
InstallDirRegKey HKCU "${REGISTERED}" InstallLocation

!define MUI_WELCOMEPAGE_TEXT "Dit installeert xlpension voor u alleen. U hebt geen beheerdersrechten en geen Python \
    nodig.$\n$\nExcel krijgt het tabblad xlpension. De werkmappen, het handboek en de zelfcontrole komen in het menu \
    Start.$\n$\nSluit Excel voordat u verdergaat."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!define MUI_FINISHPAGE_NOAUTOCLOSE
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "Open een werkmap via xlpension in het menu Start, schakel macro's in en druk op Zelftest \
    op het tabblad xlpension."
!define MUI_FINISHPAGE_SHOWREADME "$INSTDIR\${HANDBOOK}"
!define MUI_FINISHPAGE_SHOWREADME_TEXT "Het handboek openen"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "xlpension wordt verwijderd. Bestanden die u zelf hebt gemaakt of gewijzigd blijven staan."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE Dutch

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName xlpension
VIAddVersionKey FileDescription "Installatie van xlpension"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT-licentie"

; Defines the macros AddShortcuts, RemoveShortcuts, FindLibraryInUse and RemoveProgram.
!include "${LISTS}"

; A silent run has only the log to say what happened.
!macro Log text
    FileOpen $9 "${LOG}" a
    FileSeek $9 0 END
    FileWrite $9 "${text}$\r$\n"
    FileClose $9
!macroend

!macro Stop code text
    !insertmacro Log "${text}"
    MessageBox MB_ICONSTOP "${text}" /SD IDOK
    SetErrorLevel ${code}
    Abort "Er is niets gewijzigd."
!macroend

; Puts the path in $R0 if another program holds the file, which is error 32.
!macro FindInUse path
    StrCpy $0 "${path}"
    System::Call 'kernel32::CreateFileW(w r0, i 0x40000000, i 0, p 0, i 3, i 0, p 0) p .r1 ?e'
    Pop $2
    ${If} $1 P<> -1
        System::Call 'kernel32::CloseHandle(p r1)'
    ${ElseIf} $2 = 32
        StrCpy $R0 $0
    ${EndIf}
!macroend

!macro RequireExcelClosed
    ${Do}
        StrCpy $R0 ""
        !insertmacro FindInUse "$APPDATA\Microsoft\Excel\XLSTART\xlpension.xlam"
        !insertmacro FindInUse "$INSTDIR\${PYTHON}\python.exe"
        !insertmacro FindLibraryInUse
        ${If} $R0 == ""
            ${Break}
        ${EndIf}
        StrCpy $R0 "xlpension is nog in gebruik: $R0. Sluit Excel en probeer het opnieuw."
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$R0" /SD IDCANCEL IDRETRY`
            !insertmacro Log "$R0"
            SetErrorLevel ${IN_USE}
            Abort "Er is niets gewijzigd."
        ${EndIf}
    ${Loop}
!macroend

; Leaves the exit code in $R1 and what it printed in $R2.
!macro RunStep folder arguments
    nsExec::ExecToStack '"${folder}\${PYTHON}\python.exe" ${STEP} ${arguments}'
    Pop $R1
    Pop $R2
    !insertmacro Log "$R2"
!macroend

Section
    Delete "${LOG}"
    !insertmacro RequireExcelClosed
    ClearErrors
    CreateDirectory "$INSTDIR"
    GetTempFileName $0 "$INSTDIR"
    ${If} ${Errors}
        !insertmacro Stop ${REFUSED} "U mag niet schrijven in $INSTDIR. Kies een andere map."
    ${EndIf}
    Delete $0

!ifdef PAYLOAD
    DetailPrint "Uitpakken..."
    SetDetailsPrint none
    RMDir /r "${STAGING}"
    SetOutPath "${STAGING}"
    File /r "${PAYLOAD}/*"
    StrCpy $R3 "${STAGING}"
!else
    StrCpy $R3 "$EXEDIR"
    ${IfNot} ${FileExists} "$R3\${PYTHON}\python.exe"
        RMDir "$INSTDIR"
        !insertmacro Stop ${REFUSED} "Pak eerst het hele zipbestand uit (rechtermuisknop, Alles uitpakken) en start \
            Installeren daarna vanuit die map."
    ${EndIf}
!endif
    SetOutPath "$TEMP"
    SetDetailsPrint both
    DetailPrint "Bestanden plaatsen en de invoegtoepassing aanmelden bij Excel..."
    SetDetailsPrint none
    ; The dot keeps a final backslash from escaping the quote.
    !insertmacro RunStep "$R3" 'place "$INSTDIR\."'
    RMDir /r "${STAGING}"
    SetDetailsPrint both
    ${If} $R1 != 0
        RMDir "$INSTDIR"
        ${If} $R2 == ""
            StrCpy $R2 "Windows heeft python.exe in $R3 niet uitgevoerd ($R1). Vraag uw beheerder of AppLocker, App \
                Control of een virusscanner dat tegenhoudt."
        ${EndIf}
        !insertmacro Stop ${REFUSED} "xlpension is niet geïnstalleerd. $R2"
    ${EndIf}

    WriteUninstaller "$INSTDIR\Verwijderen.exe"
    SetOutPath "$INSTDIR"
    CreateDirectory "${MENU}"
    !insertmacro AddShortcuts
    WriteRegStr HKCU "${REGISTERED}" DisplayName xlpension
    WriteRegStr HKCU "${REGISTERED}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${REGISTERED}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${REGISTERED}" UninstallString '"$INSTDIR\Verwijderen.exe"'
    WriteRegStr HKCU "${REGISTERED}" QuietUninstallString '"$INSTDIR\Verwijderen.exe" /S'
    WriteRegDWORD HKCU "${REGISTERED}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${REGISTERED}" NoModify 1
    WriteRegDWORD HKCU "${REGISTERED}" NoRepair 1

    DetailPrint "Zelfcontrole..."
    ; It may say more than fits in a variable, so Python adds it to the log itself.
    nsExec::ExecToLog '"$INSTDIR\${PYTHON}\python.exe" ${STEP} check "${LOG}"'
    Pop $R1
    ${If} $R1 != 0
        MessageBox MB_ICONEXCLAMATION "xlpension is geïnstalleerd, maar de zelfcontrole vond een probleem. Wat u kunt \
            doen staat in ${LOG}, dat nu wordt geopend." /SD IDOK
        ; The installer's own window cuts long lines off.
        ${IfNot} ${Silent}
            Exec '"$SYSDIR\notepad.exe" "${LOG}"'
        ${EndIf}
        SetErrorLevel ${CHECK_FAILED}
    ${EndIf}
SectionEnd

Section Uninstall
    Delete "${LOG}"
    !insertmacro RequireExcelClosed
    !insertmacro RunStep "$INSTDIR" remove
    ${If} $R1 == ${REFUSED}
        !insertmacro Stop ${REFUSED} "xlpension is niet verwijderd. $R2"
    ${ElseIf} $R1 != 0
        ; Python is broken. The workbooks stay, since nothing can tell whether they were changed.
        ReadRegStr $0 HKCU Environment XLPENSION_PYTHON
        ${If} $0 == "$INSTDIR\${PYTHON}\python.exe"
            DeleteRegValue HKCU Environment XLPENSION_PYTHON
            Delete "$APPDATA\Microsoft\Excel\XLSTART\xlpension.xlam"
        ${EndIf}
    ${EndIf}
    SetOutPath "$TEMP"
    SetDetailsPrint textonly
    !insertmacro RemoveProgram
    Delete "$INSTDIR\Verwijderen.exe"
    RMDir "$INSTDIR"
    ; A later installation in another folder has taken these over.
    ReadRegStr $0 HKCU "${REGISTERED}" InstallLocation
    ${If} $0 == $INSTDIR
        !insertmacro RemoveShortcuts
        RMDir "${MENU}"
        DeleteRegKey HKCU "${REGISTERED}"
    ${EndIf}
    Delete "${LOG}"
SectionEnd
