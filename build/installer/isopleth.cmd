@echo off
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Isopleth.exe" "%~dp0..\resources\app\bin\isopleth.js" %*
exit /b %errorlevel%
