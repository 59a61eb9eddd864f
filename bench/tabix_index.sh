#!/bin/sh
# Prints tabix's index of a VCF. tabix writes only beside its input, so it is given a link.
set -e
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
ln -s "$(realpath "$1")" "$folder/input.gz"
tabix -p vcf "$folder/input.gz"
cat "$folder/input.gz.tbi"
