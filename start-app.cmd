@echo off
rem Double-click this on Windows, with Miniforge installed. The first run makes the environment.
setlocal
cd /d "%~dp0"
set "CONDA=conda"
for %%C in ("%ProgramData%" "%LocalAppData%" "%UserProfile%") do (
  if exist "%%~C\miniforge3\condabin\conda.bat" set "CONDA=%%~C\miniforge3\condabin\conda.bat"
)
call "%CONDA%" run --name fuelecon-audit fuelecon-audit --version >nul 2>&1
if errorlevel 1 call "%CONDA%" env create --yes --file environment.yml
call "%CONDA%" run --no-capture-output --name fuelecon-audit fuelecon-audit app
if errorlevel 1 pause
