@echo off
rem Starts the command line. PLANCAST_OPTS holds further options for the JVM, such as -Xmx4g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem Without the last two properties, DJL calls the cloud metadata address.
"%JAVA%" -Xmx2g -Dai.djl.offline=true -DOPT_OUT_TRACKING=true %PLANCAST_OPTS% -cp "%~dp0..\lib\*" dev.plancast.training.cli.Main %*
exit /b %ERRORLEVEL%
