# Every command and option that 0.2.0 added. Run it in an empty folder, with bash -e.
here=$(dirname "$0")
fuelecon-audit audit "$here/submission" --manufacturer "Invented Motors" \
  --previous "$here/first.json" --dispositions "$here/decided.xlsx" \
  --dispositions "$here/decisions.json" --pdf r.pdf --html r.html --xlsx r.xlsx \
  --letter letter.pdf --addressee "Certification Office" --reply-by 2025-03-14 \
  --case C --marking M --templates "$here/agency" || [ $? = 1 ]
fuelecon-audit verify r.pdf "$here/submission"
fuelecon-audit audit "$here/submission" --previous "$here/signed.pdf" || [ $? = 1 ]
fuelecon-audit explain alder "$here/submission" --quantity label_city --all
for table in depleting_phases fuel_prices label_years production fleets; do
  fuelecon-audit template $table.csv --table $table
done
fuelecon-audit template example.xlsx --example
fuelecon-audit audit example.xlsx
fuelecon-audit template ether.xlsx --fuel ether --example --plugin-file "$here/plugin.py"
fuelecon-audit plugin check ether --plugin-file "$here/plugin.py"
echo "All of the commands work."
