#!/bin/sh
# Puts this folder's ringplanner into your desktop's menu. Run it again if the folder moves.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/ringplanner.desktop
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp "$here/ringplanner.svg" "$data/icons/hicolor/scalable/apps/"
# A desktop entry has escapes of its own for these signs, even inside quotes.
quoted=$(printf '%s' "$here" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
grep -v '^Exec=' "$here/ringplanner.desktop" >"$entry"
printf 'Exec="%s/ringplanner-gui" %%f\n' "$quoted" >>"$entry"
echo "Wrote $entry"
