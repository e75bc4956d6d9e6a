"""Every route of docs/install.md, as written, from a fresh repository and a prefix that was moved."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from pages import ROOT, blocks

PAGE = list(blocks(ROOT / "docs/install.md"))
README = list(blocks(ROOT / "README.md"))
VERSION = re.search(r'(?m)^version = "(.*)"', (ROOT / "Cargo.toml").read_text())[1]
REPAIRED = "a DVB packet, 3 bytes repaired"
OTHER = '#[no_mangle] pub extern "C" fn other() -> usize { format!("{}", 42).len() }'
EXPECTED = {
    "pkg-config": [REPAIRED] * 3,
    "C++": ["8 bytes repaired"],
    "Python": ["[0]", "32"],
    "Rust": [],
    "The command": ["All files are correct. Repair is not required."],
}


def run(script, folder, env):
    # A failure inside `a && b` does not stop a shell, so each line is checked.
    checked = re.sub(r"(?m)(?<=\S)$", " || exit", script)
    result = subprocess.run(["bash", "-c", checked], cwd=folder, env=env, text=True, capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def follow(section, folder, env):
    steps = [block for block in PAGE if block.section == section]
    for block in [*README, *steps]:
        if block.file:
            (folder / block.file).write_text(block.text)
    return run("".join(block.text for block in steps if block.language == "sh"), folder, env)


def files(prefix):
    return sorted(path.relative_to(prefix) for path in Path(prefix).rglob("*"))


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    top = tmp_path_factory.mktemp("routes")
    env = os.environ | {
        "CORRIGO": f"{top}/corrigo",
        "CORRIGO_URL": f"file://{top}/corrigo",
        "PREFIX": f"{top}/first",
        "CARGO_TARGET_DIR": f"{ROOT}/target/routes",
        # Most routes build the library anew, and none is about its speed. Even unoptimised, half of
        # a build goes on inlining the kernels, which is one of the passes that the flag leaves out.
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
        "RUSTFLAGS": "-Cno-prepopulate-passes",
        "CARGO_PROFILE_DEV_DEBUG": "0",
        "PATH": f"{os.environ['PATH']}:{ROOT}/target/cmake-venv/bin",
    }
    copy = 'git ls-files -co --exclude-standard | tar -cT - --ignore-failed-read | tar -xC "$CORRIGO"'
    run(f'mkdir "$CORRIGO"\n{copy}', ROOT, env)
    run(
        "git init -qb main\ngit add .\ngit -c user.name=test -c user.email= commit -qm test",
        env["CORRIGO"],
        env,
    )
    follow("Install", top, env)
    run('make -C "$CORRIGO" install DESTDIR="$PWD/staged" PREFIX=/opt/corrigo', top, env)
    assert files(top / "staged/opt/corrigo") == files(top / "first")
    assert run("git status --porcelain", env["CORRIGO"], env) == ""
    shutil.move(top / "first", top / "moved")
    shutil.rmtree(top / "build")
    shutil.rmtree(top / "corrigo/target")
    return env | {"PREFIX": f"{top}/moved", "PKG_CONFIG_PATH": f"{top}/moved/lib/pkgconfig"}


# It comes first, while Cargo still has the build that the fixture made.
@pytest.mark.parametrize(("compiler", "linker"), [("clang", "lld"), ("gcc", "gold")])
def test_another_linker_and_hidden_visibility(compiler, linker, env, tmp_path):
    (tmp_path / "other.rs").write_text(OTHER)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nadd_subdirectory($ENV{CORRIGO} corrigo)\n"
        f"foreach(form fec fec_static)\nadd_executable(${{form}} {ROOT}/tests/c/fec_smoke.c)\n"
        "target_link_libraries(${form} -uother ${CMAKE_SOURCE_DIR}/libother.a corrigo::${form} pthread)\n"
        "endforeach()\n"
    )
    flags = " ".join(f"-DCMAKE_{kind}_LINKER_FLAGS=-fuse-ld={linker}" for kind in ("EXE", "SHARED"))
    flags += f" -DCMAKE_LINKER=$(command -v ld.{linker}) -DCMAKE_C_VISIBILITY_PRESET=hidden"
    script = f"""rustc --crate-type staticlib -O -C lto other.rs
        CC={compiler} cmake -B build {flags} >&2 && cmake --build build >&2 && build/fec && build/fec_static
        cd build/corrigo/lib
        nm --defined-only -D libcorrigo_fec.so && nm --defined-only -g libcorrigo_fec.a"""
    exported = re.findall(r"(?m)^\w+ \w ([^_]\S+)$", run(script, tmp_path, env))
    of_libfec = r"\w+_(rs_|viterbi)\w+|Tal1?tab|Partab|P_init|partab_init|Bitcnt|(C|find_c)pu_mode"
    assert len(exported) == 2 * 68 and all(re.fullmatch(of_libfec, name) for name in exported)


@pytest.mark.parametrize("project", ['"$CORRIGO"', "."], ids=["alone", "add_subdirectory"])
def test_several_configurations_with_a_debug_postfix(project, env, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nset(CORRIGO_TESTS ON CACHE BOOL tests)\n"
        "enable_testing()\nadd_subdirectory($ENV{CORRIGO} corrigo)\n"
    )
    flags = '-G "Ninja Multi-Config" -DCMAKE_DEBUG_POSTFIX=d -DCORRIGO_COMMAND=OFF'
    script = f"""cmake -S {project} -B build {flags}
        cmake --build build --config Debug --target test_smoke_fec test_smoke_fec_static
        ctest --test-dir build -C Debug --no-tests=error -R '^smoke_fec(_static)?$'
        cmake --build build --config Release --target test_smoke_fec
        ctest --test-dir build -C Release --no-tests=error -R '^smoke_fec$'"""
    run(script, tmp_path, env)
    assert [path.name for path in tmp_path.glob("build/**/libcorrigo_fec*.so")] == ["libcorrigo_fec.so"]


def test_clang_for_the_msvc_abi_is_not_taken_for_mingw(env, tmp_path):
    # With no Windows SDK nothing can be linked, so this reads the plan. Debian's Rust takes any target.
    settings = {
        "CMAKE_SYSTEM_NAME": "Windows",
        "CMAKE_C_COMPILER": "clang",
        "CMAKE_C_COMPILER_TARGET": "x86_64-pc-windows-msvc",
        "CMAKE_CXX_COMPILER": "NOTFOUND",
        "CMAKE_RC_COMPILER": "/bin/true",
        "CMAKE_TRY_COMPILE_TARGET_TYPE": "STATIC_LIBRARY",
        "CORRIGO_RUSTC": "/usr/bin/rustc",
    }
    flags = " ".join(f"-D{name}={value}" for name, value in settings.items())
    script = f"""cmake -S "$CORRIGO" -B build -G "Ninja Multi-Config" {flags} >&2
        ninja -C build -f build-Debug.ninja -t commands"""
    plan = run(script, tmp_path, env)
    assert re.search(r"cargo build .*--target x86_64-pc-windows-msvc", plan)
    assert "lib/corrigo.dll.lib" in plan and "/OPT:REF" in plan
    assert not re.search(r"\.dll\.a\b|--gc-sections", plan)
    # Each program must be beside the DLLs that it loads.
    linked = re.findall(r" -o (\S+\.(?:exe|dll)) ", plan)
    assert {"lib/mariner.exe", "lib/test_fresh.exe", "lib/corrigo_fec.dll"} <= set(linked)
    assert {os.path.dirname(path) for path in linked} == {"lib"}


def test_the_demo_builds_no_test(env, tmp_path):
    script = f'make -C "$CORRIGO" demo BUILD={tmp_path}'
    assert "Wrote mariner.png" in run(script, tmp_path, env)
    assert {path.stem for path in tmp_path.glob("[ct]*/**/*.c.o")} == {
        "mariner.c",
        "label.c",
        "pgm.c",
        "png.c",
    }


@pytest.mark.parametrize("section", list(dict.fromkeys(block.section for block in PAGE))[1:])
def test_route(section, env, tmp_path):
    expected = EXPECTED.get(section, [REPAIRED])
    assert [line for line in follow(section, tmp_path, env).splitlines() if line in expected] == expected
    # A project that wants only the library does not get the command.
    assert not any(tmp_path.glob("build/**/bin/corrigo"))


def test_the_command_and_its_page_are_installed(env):
    assert run("bin/corrigo --version", env["PREFIX"], env) == f"corrigo {VERSION}\n"
    assert run("pkg-config --modversion corrigo", env["PREFIX"], env) == f"{VERSION}\n"
    assert Path(env["PREFIX"], "share/man/man1/corrigo.1").exists()


@pytest.mark.parametrize("name", ["par2", "par2create", "par2verify", "par2repair"])
def test_the_links_that_stand_in_for_par2_are_installed(name, env):
    link = Path(env["PREFIX"], "libexec/corrigo", name)
    assert link.readlink() == Path("../../bin/corrigo")
    assert VERSION in run(f"{link} --version", env["PREFIX"], env)
    assert not Path(env["PREFIX"], "bin", name).exists()


@pytest.mark.parametrize("library", ["-D libcorrigo.so", "-g libcorrigo.a"])
def test_exports_are_the_header(library, env):
    exported = run(f"nm --defined-only {library}", f"{env['PREFIX']}/lib", env)
    declared = re.findall(r"(?m)^\w.*\b(corrigo_\w+)\(", (ROOT / "include/corrigo.h").read_text())
    assert sorted(re.findall(r"(?m)^\w+ \w (\S+)$", exported)) == sorted(declared)


def test_installed_targets_beside_another_rust_library(env, tmp_path):
    (tmp_path / "other.rs").write_text(OTHER)
    (tmp_path / "main.c").write_text(
        "#include <corrigo.h>\n#include <corrigo_fec.h>\n#include <string.h>\nsize_t other(void);\n"
        "int main(void) { unsigned char word[255] = {1};\n"
        "return other() != 2 || strcmp(corrigo_version(), CORRIGO_VERSION)"
        " || decode_rs_8(word, 0, 0, 0) != 1; }"
    )
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nfind_package(corrigo 0.1 REQUIRED)\n"
        "add_executable(a main.c)\nadd_executable(b main.c)\n"
        "target_link_libraries(a ${CMAKE_SOURCE_DIR}/libother.a corrigo::static corrigo::fec_static)\n"
        "target_link_libraries(b corrigo::static corrigo::fec ${CMAKE_SOURCE_DIR}/libother.a)\n"
    )
    # With LTO the other library's runtime is in one object, which is when copies clash.
    script = """rustc --crate-type staticlib -O -C lto other.rs
        cmake -B build -DCMAKE_PREFIX_PATH="$PREFIX" && cmake --build build && build/a && build/b
        cc main.c libother.a $(pkg-config --cflags --libs corrigo corrigo_fec) -lpthread -ldl
        LD_LIBRARY_PATH="$PREFIX/lib" ./a.out && readelf -d a.out"""
    assert "[libcorrigo.so.0]" in run(script, tmp_path, env)


def test_a_receiver_in_karns_dialect(env, tmp_path):
    source = f"{ROOT}/tests/c/fec_programs.c"
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nfind_package(corrigo REQUIRED)\n"
        f"foreach(form fec_karn fec_karn_static)\nadd_executable(${{form}} {source})\n"
        "target_link_libraries(${form} corrigo::${form} pthread)\nendforeach()\n"
    )
    script = f"""cmake -B build -DCMAKE_PREFIX_PATH="$PREFIX" && cmake --build build
        build/fec_karn briefly && build/fec_karn_static briefly
        cc -Wall -Wextra -Werror {source} $(pkg-config --cflags --libs corrigo_fec_karn) -lpthread
        LD_LIBRARY_PATH="$PREFIX/lib" ./a.out briefly && readelf -d a.out"""
    assert "[libcorrigo_fec_karn.so.0]" in run(script, tmp_path, env)


def test_the_recipe_for_a_vendored_libfec_cannot_clash(env, tmp_path):
    for step in blocks(ROOT / "docs/libfec.md"):
        (tmp_path / (step.file or "recipe.sh")).write_text(step.text)
    for source, name in [("clash.c", "receiver.c"), ("clash_library.c", "radio.c"), ("check.h", "check.h")]:
        shutil.copy(ROOT / "tests/c" / source, tmp_path / name)
    project = "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nadd_executable(receiver receiver.c)\n"
    lists = tmp_path / "CMakeLists.txt"
    mock = "add_library(radio SHARED radio.c)\ntarget_link_libraries(receiver PRIVATE radio)\n"
    lists.write_text(project + mock + lists.read_text())
    script = """cc -shared -fPIC radio.c -o libradio.so
        export LD_LIBRARY_PATH="$PREFIX/lib:$PWD" LDLIBS="-L. -lradio"
        . ./recipe.sh && ./receiver
        cmake -B build -DCMAKE_PREFIX_PATH="$PREFIX" >&2 && cmake --build build >&2 && build/receiver
        nm --defined-only -D "$PREFIX"/lib/*_prefixed.so && nm --defined-only -g "$PREFIX"/lib/*_prefixed.a"""
    exported = re.findall(r"(?m)^\w+ \w ([^_]\S+)$", run(script, tmp_path, env))
    assert len(exported) == 4 * 68 and all(name.startswith("corrigo_fec_") for name in exported)


def test_a_crate_that_uses_the_package(env, tmp_path):
    # Building the dependent crate is what verifies the package.
    (tmp_path / "main.rs").write_text(next(block.text for block in README if block.file == "main.rs"))
    script = f"""cargo package --locked --no-verify --manifest-path "$CORRIGO/Cargo.toml"
        tar -xf "$CARGO_TARGET_DIR"/package/corrigo-{VERSION}.crate
        cargo new app && cp main.rs app/src && cd app
        cargo add corrigo --path ../corrigo-* && cargo run && echo decoded"""
    assert run(script, tmp_path, env) == "decoded\n"


def test_the_wheel_is_fit_for_pypi_and_runs_the_readme(env, tmp_path):
    example, output = (block.text for block in README if block.section == "Python")
    (tmp_path / "main.py").write_text(example)
    wheel = f'"$CORRIGO"/target/wheels/corrigo-{VERSION}-py3-none-*manylinux_2_17_x86_64*.whl'
    script = f"""make -C "$CORRIGO" wheel >&2
        python3 -m venv venv && venv/bin/pip install --quiet {wheel}
        venv/bin/python main.py
        objdump -T venv/lib/*/site-packages/corrigo/_native/*.so >symbols"""
    assert run(script, tmp_path, env) == output
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", (tmp_path / "symbols").read_text()))) <= 17
