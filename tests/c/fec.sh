# Runs fec.c against libfec, and against the drop-in relinked, static and preloaded ($1).
# Then does the same with fec_viterbi.c.
set -eu
if [ ! -x test_fec_original ]; then
    echo "libfec is missing: install libfec-dev"
    [ -n "${CI:-}" ] && exit 1 || exit 77
fi
out=$(mktemp -d)
trap 'rm -r "$out"' EXIT
./test_fec_original libfec >"$out/libfec"
./test_fec_shared corrigo >"$out/shared"
./test_fec_static corrigo >"$out/static"
LD_PRELOAD=$1 ./test_fec_original corrigo >"$out/preloaded"
grep -q ': -1 ' "$out/libfec"
for form in shared static preloaded; do
    diff "$out/libfec" "$out/$form" >"$out/differences" || { head -20 "$out/differences"; exit 1; }
done

./test_viterbi_original >"$out/libfec"
grep -q ': [1-9][0-9]* errors' "$out/libfec"
for form in fec fec_static fec_karn_prefixed; do
    ./test_viterbi_$form >"$out/$form"
    cmp "$out/libfec" "$out/$form"
done
