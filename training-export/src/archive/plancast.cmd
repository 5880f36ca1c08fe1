@echo off
rem Starts the command line. PLANCAST_OPTS holds further options for the JVM, such as -Xmx4g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem Without these, DJL calls the cloud metadata address.
set "DJL_OFFLINE=true"
set "OPT_OUT_TRACKING=true"
"%JAVA%" -Xmx2g --enable-native-access=ALL-UNNAMED %PLANCAST_OPTS% -cp "%~dp0..\lib\*" dev.plancast.training.cli.Main %*
exit /b %ERRORLEVEL%
