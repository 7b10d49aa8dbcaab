#!/bin/sh
# Adds Planner, where it now lies, to this user's menu, file manager and commands. With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/planner-wifi.desktop
icon=$data/icons/hicolor/scalable/apps/planner-wifi.svg
types=$data/mime/packages/planner-wifi.xml
command=$HOME/.local/bin/planner

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$types"
    if [ "$(readlink "$command")" = "$here/planner" ]; then rm "$command"; fi
    echo "Planner is out of the menu. Delete $here to remove the rest."
else
    for each in "$entry" "$icon" "$types" "$command"; do mkdir -p "$(dirname "$each")"; done
    cp "$here/desktop/planner-wifi.svg" "$icon"
    cp "$here/desktop/planner-wifi.xml" "$types"
    quoted=$(printf %s "$here/planner" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { cat "$here/desktop/planner-wifi.desktop"; printf 'Exec="%s" window %%f\n' "$quoted"; } >"$entry"
    if [ -e "$command" ] && [ ! -L "$command" ]; then
        echo "$command belongs to another program, so it is left as it is."
    else
        ln -sf "$here/planner" "$command"
    fi
    echo "Planner is in the menu. Keep $here where it is."
fi
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
