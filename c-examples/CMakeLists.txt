# Built with the library, or alone: against an installed Corrigo, or else the checkout above.
cmake_minimum_required(VERSION 3.18)
project(corrigo_examples LANGUAGES C)

if(NOT TARGET corrigo::corrigo)
  find_package(corrigo QUIET)
endif()
if(NOT TARGET corrigo::corrigo)
  add_subdirectory(.. corrigo)
endif()
enable_testing()

if(WIN32)
  # Microsoft's C library would call fopen unsafe.
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS)
endif()
if(WIN32 AND DEFINED corrigo_BINARY_DIR)
  # A program finds a DLL beside itself. $<0:> stops a generator from adding a folder for each configuration.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${corrigo_BINARY_DIR}/lib$<0:>")
endif()

set(CORRIGO_EXAMPLES_LINK corrigo::corrigo CACHE STRING "corrigo::corrigo or corrigo::static")

function(example name expected)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE ${CORRIGO_EXAMPLES_LINK} $<$<BOOL:${UNIX}>:m>)
  add_test(NAME example_${name} COMMAND ${name})
  set_tests_properties(example_${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

example(mariner "hard +0 wrong.*soft +0 wrong.*223. +0 wrong.*Wrote" mariner.c label.c pgm.c png.c)
example(rm_example "sent 42, received 42 through 7 errors" rm.c)
example(rs_example "repaired: Reed and Solomon, 1960 .5 bytes" rs.c)
example(list_example "unique decoding: uncorrectable.*distance 150: Far past half the distance" list.c)
example(pasquier_example "5 errors: 5 corrected, message c0de0005.6 errors: uncorrectable" pasquier.c)
example(ccsds_example "word 4: 16 symbols repaired.the frame is whole" ccsds.c)
example(cdrom_example "without the flags: beyond repair.with them: repaired.the sector is whole" cdrom.c)
example(soft_example "hard decoding recovered ([5-9]|1[0-6]) frames, soft decoding 20" soft.c)
example(shards_example "shard 4 was corrupt.all shards are whole" shards.c)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  example(dvb_example "8 bytes repaired.9 errors: uncorrectable.misuse: word has length 188" dvb.cpp)
  target_compile_features(dvb_example PRIVATE cxx_std_17)
endif()
