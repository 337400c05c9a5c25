# Every command and option that 0.3.0 added. Run it in an empty folder, with bash -e.
here=$(dirname "$0")
fuelecon-audit audit "$here/submission" --manufacturer "Invented Motors" --all --require-verified \
  --letter letter.docx --marked marked.xlsx || [ $? = 1 ]
test -s letter.docx -a -s marked.xlsx
printf 'Run,Fuel,THC,CO,CO2 wtd,Cell\nA,diesel,0,0,186.4,4\n' > export.csv
printf 'header,column,unit\nRun,test_id,\nCO2 wtd,co2,g/km\nCell,ignore,\n' > columns.csv
fuelecon-audit audit export.csv --columns columns.csv
fuelecon-audit explain A export.csv --columns columns.csv
cp -r "$here/case" case
fuelecon-audit audit case --json case-results.json || [ $? = 1 ]
test -s case-results.json
for table in bags target_curves; do
  fuelecon-audit template $table.csv --table $table
done
fuelecon-audit app cases --port 0 --no-browser --help
echo "All of the commands work."
