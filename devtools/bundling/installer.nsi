; windows.py puts the definitions in front of this.
SetCompressor /SOLID lzma
SetCompressorDictSize 32
RequestExecutionLevel user
ManifestDPIAware true
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\PlannerWiFi"
!define KIND "PlannerWiFi.Plan"
!define WINDOW "$INSTDIR\planner-window.exe"

Name "Planner"
BrandingText "Planner ${VERSION}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\Planner"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Offer suffix
    WriteRegStr HKCU "${CLASSES}\${suffix}\OpenWithProgids" "${KIND}" ""
!macroend

!macro Withdraw suffix
    DeleteRegValue HKCU "${CLASSES}\${suffix}\OpenWithProgids" "${KIND}"
!macroend

; Only Planner's own files go, so that a plan saved in its folder stays. A running program cannot be deleted.
!macro RemoveProgram
    ${Do}
        ClearErrors
        Delete "${WINDOW}"
        ${IfNot} ${Errors}
            Delete "$INSTDIR\planner.exe"
        ${EndIf}
        ${IfNot} ${Errors}
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "Planner is open. Close it, and then choose Retry." /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
    RMDir /r "$INSTDIR\_internal"
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section "Planner" Everything
    ${If} ${FileExists} "$INSTDIR\uninstall.exe"
        !insertmacro RemoveProgram
    ${EndIf}
    SetOutPath "$INSTDIR"
    File /r "${FOLDER}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS" ; Where the shortcut starts, and so where the first Save dialog does.
    CreateShortcut "$SMPROGRAMS\Planner.lnk" "${WINDOW}"

    WriteRegStr HKCU "${CLASSES}\${KIND}" "" "Planner project"
    WriteRegStr HKCU "${CLASSES}\${KIND}\Application" "ApplicationName" "Planner"
    WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "$INSTDIR\planner.ico"
    WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open" "FriendlyAppName" "Planner"
    WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${WINDOW}" "%1"'
    WriteRegStr HKCU "${CLASSES}\${PROJECT_SUFFIX}" "" "${KIND}"
    !insertmacro ForEachSuffix Offer
    !insertmacro TellExplorer

    WriteRegStr HKCU "${LISTING}" "DisplayName" "Planner"
    WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${LISTING}" "DisplayIcon" "$INSTDIR\planner.ico"
    WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    SectionGetSize ${Everything} $0
    WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" $0
    WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
    WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
SectionEnd

Section "Uninstall"
    !insertmacro RemoveProgram
    Delete "$INSTDIR\planner.ico"
    Delete "$INSTDIR\licences.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Planner.lnk"
    !insertmacro ForEachSuffix Withdraw
    ReadRegStr $0 HKCU "${CLASSES}\${PROJECT_SUFFIX}" ""
    ${If} $0 == "${KIND}"
        DeleteRegValue HKCU "${CLASSES}\${PROJECT_SUFFIX}" ""
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${KIND}"
    DeleteRegKey HKCU "${LISTING}"
    !insertmacro TellExplorer
SectionEnd
