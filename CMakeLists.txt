cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(corrigo VERSION ${version} LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(CORRIGO_TESTS "Build the examples and the C tests" ${top_level})
option(CORRIGO_INSTALL "Make the install rules" ON)
if(DEFINED ENV{CARGO_TARGET_DIR})
  set(CORRIGO_CARGO_TARGET_DIR "$ENV{CARGO_TARGET_DIR}" CACHE PATH "Where Cargo builds")
endif()
set(CORRIGO_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
find_program(CORRIGO_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

set(built "${CORRIGO_CARGO_TARGET_DIR}/release")
set(lib "${PROJECT_BINARY_DIR}/lib")
set(abi 0) # as in build.rs
set(runtime pthread dl m) # what Rust's standard library links
set(shared "${lib}/libcorrigo.so.${PROJECT_VERSION}")
file(MAKE_DIRECTORY "${lib}")

# Cargo knows what is stale, so it always runs. The library is optimised in every build type.
add_custom_target(corrigo_cargo
  COMMAND "${CORRIGO_CARGO}" build --release --lib --locked --target-dir "${CORRIGO_CARGO_TARGET_DIR}"
  BYPRODUCTS "${built}/libcorrigo.so" "${built}/libcorrigo.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)

add_custom_command(OUTPUT "${shared}"
  COMMAND "${CMAKE_COMMAND}" -E copy "${built}/libcorrigo.so" "${shared}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink libcorrigo.so.${PROJECT_VERSION} "${lib}/libcorrigo.so.${abi}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink libcorrigo.so.${abi} "${lib}/libcorrigo.so"
  DEPENDS "${built}/libcorrigo.so" VERBATIM)

# Makes lib<name>.a of one object in which only `symbols` are global. Rust's runtime is hidden
# inside, where it cannot clash with that of another Rust library.
function(corrigo_sealed_archive name symbols)
  set(object "${PROJECT_BINARY_DIR}/${name}.o")
  list(TRANSFORM symbols PREPEND "--undefined=" OUTPUT_VARIABLE roots)
  list(TRANSFORM symbols PREPEND "--keep-global-symbol=" OUTPUT_VARIABLE globals)
  add_custom_command(OUTPUT "${lib}/lib${name}.a"
    COMMAND "${CMAKE_LINKER}" -r --gc-sections --force-group-allocation ${roots} ${ARGN} "${built}/libcorrigo.a" -o "${object}"
    COMMAND "${CMAKE_OBJCOPY}" --strip-debug -R .llvmbc -R .llvmcmd ${globals} "${object}"
    COMMAND "${CMAKE_AR}" rcs "${lib}/lib${name}.a" "${object}"
    DEPENDS "${built}/libcorrigo.a" ${ARGN} COMMENT "Sealing lib${name}.a" VERBATIM)
endfunction()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/corrigo.h)
file(STRINGS include/corrigo.h declarations REGEX "^[a-z].*corrigo_[a-z0-9_]+\\(" ENCODING UTF-8)
string(REGEX MATCHALL "corrigo_[a-z0-9_]+\\(" exports "${declarations}")
string(REPLACE "(" "" exports "${exports}")
corrigo_sealed_archive(corrigo "${exports}")

add_custom_target(corrigo_libraries ALL DEPENDS "${shared}" "${lib}/libcorrigo.a")
add_dependencies(corrigo_libraries corrigo_cargo)

add_library(corrigo::corrigo SHARED IMPORTED GLOBAL)
add_library(corrigo::static STATIC IMPORTED GLOBAL)
set_target_properties(corrigo::corrigo PROPERTIES IMPORTED_LOCATION "${shared}" IMPORTED_SONAME libcorrigo.so.${abi})
set_target_properties(corrigo::static PROPERTIES IMPORTED_LOCATION "${lib}/libcorrigo.a" INTERFACE_LINK_LIBRARIES "${runtime}"
  INTERFACE_LINK_OPTIONS LINKER:--gc-sections)
foreach(target corrigo::corrigo corrigo::static)
  target_include_directories(${target} INTERFACE "${PROJECT_SOURCE_DIR}/include")
  add_dependencies(${target} corrigo_libraries)
endforeach()

add_subdirectory(compat)
if(CORRIGO_INSTALL)
  include(cmake/install.cmake)
endif()

if(CORRIGO_TESTS)
  set(CMAKE_C_STANDARD 99)
  set(CMAKE_C_EXTENSIONS OFF)
  # An imported target's headers count as the system's, whose warnings are not shown.
  set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
  add_compile_options(-Wall -Wextra -Wpedantic -Werror)
  enable_testing()
  add_subdirectory(c-examples)
  add_subdirectory(tests/c)
endif()
