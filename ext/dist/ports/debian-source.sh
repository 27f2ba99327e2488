#!/bin/sh
# debian-source.sh PACKAGE FILE SHA256 DESTINATION
#
# Fetches one file of a Debian 13 source package, from the mirror that apt already uses. The lists
# go to a folder of their own, so this needs no root and leaves the system's apt as it was.
set -eu

package=$1 file=$2 checksum=$3 destination=$4

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
if [ -z "$mirror" ]; then
  echo "apt knows no Debian mirror. Run apt-get update, or save $file as $destination." >&2
  exit 1
fi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
mkdir -p "$folder/lists/partial"
echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" \
  >"$folder/sources.list"

private_apt() (
  cd "$folder"
  apt-get -qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts=- \
    -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder" \
    -o APT::Sandbox::User="$(id -un)" "$@"
)

private_apt update
private_apt source --download-only "$package"
echo "$checksum  $folder/$file" | sha256sum --check --quiet
install -D -m 644 "$folder/$file" "$destination"
