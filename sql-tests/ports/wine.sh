#!/usr/bin/env bash
# Runs a Windows program, and gives its output Unix line ends.
set -o pipefail
wine "$@" 2>&1 | sed 's/\r$//'
