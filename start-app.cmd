@echo off
rem Double-click this on Windows, with Miniforge installed. The first run makes the environment.
setlocal
cd /d "%~dp0"
set "CONDA=conda"
for %%C in ("%ProgramData%" "%LocalAppData%" "%UserProfile%") do (
  if exist "%%~C\miniforge3\condabin\conda.bat" set "CONDA=%%~C\miniforge3\condabin\conda.bat"
)
rem An environment that another version made may lack what this one needs.
for /f "tokens=3" %%V in ('findstr /b __version__ fuelecon_audit\_model\version.py') do set "VERSION=%%~V"
call "%CONDA%" run --name fuelecon-audit fuelecon-audit --version 2>nul | findstr /c:" %VERSION%" >nul
if errorlevel 1 call "%CONDA%" env update --name fuelecon-audit --file environment.yml
if errorlevel 1 (pause & exit /b 1)
rem The code that runs is this folder's, whichever copy is installed.
set "PYTHONPATH=%CD%;%CD%\plugins;%CD%\report_templates"
call "%CONDA%" run --no-capture-output --name fuelecon-audit fuelecon-audit app
if errorlevel 1 pause
