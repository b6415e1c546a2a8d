#!/bin/sh
# The installed command on Linux and macOS is a link to this file, which becomes the program beside it.
# .NET keeps Vector<T> to 256 bits unless the environment asks for more. Results are the same at any width.
export DOTNET_MaxVectorTBitWidth="${DOTNET_MaxVectorTBitWidth:-512}"
script=$(readlink -f -- "$0") || exit 1
exec "${script%.sh}" "$@"
