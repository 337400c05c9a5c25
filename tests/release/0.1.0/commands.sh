# Every command and option of 0.1.0. Run it in an empty folder, with bash -e.
here=$(dirname "$0")
files=("$here"/submission/*)
plugins=(--plugin-file "$here/plugin.py" --no-third-party --use diesel=diesel)

fuelecon-audit --version
fuelecon-audit audit "${files[@]}" --json r.json --xlsx r.xlsx --html r.html --pdf r.pdf \
  --edition 2024 --strict --dispositions "$here/decided.xlsx" --all --attach-inputs \
  --title T --reviewer R --case C --marking M --templates "$here/agency" "${plugins[@]}" || [ $? = 1 ]
fuelecon-audit verify r.pdf --all --plugin-file "$here/plugin.py"
fuelecon-audit explain R-3 "${files[@]}" --edition 2024 "${plugins[@]}"
fuelecon-audit rule SP001 "${plugins[@]}"
for table in tests fuel_batches five_cycle sales labels; do
  fuelecon-audit template blank.csv --table $table --force "${plugins[@]}"
done
fuelecon-audit plugins --json "${plugins[@]}"
fuelecon-audit plugin new b20 b20
fuelecon-audit plugin check spirit --plugin-file "$here/plugin.py" --use spirit=plugin
echo "All of the commands work."
