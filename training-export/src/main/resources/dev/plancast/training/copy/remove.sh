# Waits for the end of its input. Then it stops the server in the folder $1, and removes the folder.
trap '' HUP INT QUIT TERM
read -r _
tries=0
while [ $tries -lt 200 ] && read -r pid <"$1/server/data/postmaster.pid" && kill -QUIT "${pid#-}"; do
  tries=$((tries + 1))
  sleep 0.05
done
# initdb may still be writing.
for _ in 1 2 3 4 5; do
  rm -rf "$1" && break
  sleep 1
done
