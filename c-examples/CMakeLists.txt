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

function(example name expected)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE corrigo::corrigo m)
  add_test(NAME example_${name} COMMAND ${name})
  set_tests_properties(example_${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

example(mariner "hard +0 wrong.*soft +0 wrong.*223. +0 wrong.*Wrote" mariner.c pgm.c png.c)
example(rm_example "sent 42, received 42 through 7 errors" rm.c)
example(rs_example "repaired: Reed and Solomon, 1960 .5 bytes" rs.c)
example(list_example "unique decoding: uncorrectable.*distance 150: Far past half the distance" list.c)
example(pasquier_example "5 errors: 5 corrected, message c0de0005.6 errors: uncorrectable" pasquier.c)
