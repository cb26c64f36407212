; Puts the isopleth command on the PATH, and takes it off again. PowerShell edits it, because NSIS cuts long strings.
; The value is read unexpanded, so that entries such as %SystemRoot% stay as they are.
!macro editPath ADDED
  System::Call 'Kernel32::SetEnvironmentVariable(t "ISOPLETH_BIN", t "$INSTDIR\bin")'
  nsExec::Exec `powershell -NoProfile -Command "$$key = [Microsoft.Win32.Registry]::LocalMachine.OpenSubKey('SYSTEM\CurrentControlSet\Control\Session Manager\Environment', $$true); $$kept = @($$key.GetValue('Path', '', 'DoNotExpandEnvironmentNames').Split(';') | Where-Object { $$_ -and $$_ -ne $$env:ISOPLETH_BIN }); if ($$kept.Count) { $$key.SetValue('Path', (($$kept + @(${ADDED})) -join ';'), 'ExpandString') }"`
  Pop $0
  SendMessage 0xFFFF 0x1A 0 "STR:Environment" /TIMEOUT=2000
!macroend

!macro customInstall
  !insertmacro editPath "$$env:ISOPLETH_BIN"
!macroend

!macro customUnInstall
  !insertmacro editPath ""
!macroend
