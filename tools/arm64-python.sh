#!/usr/bin/env bash
# Unpack Debian's arm64 Python into FOLDER, with the given requirements, to run under qemu-user.
# It leaves FOLDER/python, and FOLDER/cross.ini for Meson. Nothing outside FOLDER changes.
#
# usage: arm64-python.sh FOLDER REQUIREMENT...
set -euo pipefail
for tool in apt-get aarch64-linux-gnu-gcc qemu-aarch64; do
  if ! command -v $tool >/dev/null; then
    echo "$tool is missing. This needs Debian or Ubuntu with these packages:" \
      "gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user" >&2
    exit 2
  fi
done
mkdir -p "$1"/{apt/lists/partial,apt/archives/partial,root}
folder=$(realpath "$1")
root=$folder/root
shift

apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=true
  -o Dir::State="$folder/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$folder/apt")
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends python3 libpython3-dev libstdc++6
for package in "$folder"/apt/archives/*.deb; do
  dpkg --extract "$package" "$root"
done
[ -e "$root/lib" ] || ln -s usr/lib "$root/lib"

# With -0 this script is sys.executable, so that a test can start another Python.
cat >"$folder/python" <<END
#!/bin/sh
exec qemu-aarch64 -L "$root" -E PYTHONHOME="$root/usr" -0 "\$0" "$root/usr/bin/python3" "\$@"
END
chmod +x "$folder/python"

cat >"$folder/cross.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
strip = 'aarch64-linux-gnu-strip'
cython = 'cython'
python = '$folder/python'

[built-in options]
c_args = ['-idirafter', '$root/usr/include']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END

version=$("$folder/python" -c 'import sysconfig; print(sysconfig.get_python_version())')
pip install --quiet --upgrade --target "$root/usr/lib/python3/dist-packages" --only-binary :all: \
  --python-version "$version" --platform manylinux_2_28_aarch64 --platform manylinux_2_27_aarch64 \
  --platform manylinux2014_aarch64 "$@"
