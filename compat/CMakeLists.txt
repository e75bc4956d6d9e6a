# The drop-in for libfec, in two dialects, each under libfec's names and under prefixed ones. The shared and
# the sealed forms hold their own copy of Corrigo, and export those names alone.

# Like Corrigo itself, each has one name in every configuration: the package files give that name.
foreach(configuration ${CMAKE_CONFIGURATION_TYPES} ${CMAKE_BUILD_TYPE})
  string(TOUPPER ${configuration} configuration)
  set(CMAKE_${configuration}_POSTFIX "")
endforeach()

function(corrigo_fec_library name kind)
  add_library(${name} ${kind} ${ARGN})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/include" INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
    INTERPROCEDURAL_OPTIMIZATION OFF ARCHIVE_OUTPUT_DIRECTORY "${lib}$<0:>" LIBRARY_OUTPUT_DIRECTORY "${lib}$<0:>"
    RUNTIME_OUTPUT_DIRECTORY "${lib}$<0:>")
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -O3 -fno-lto -Wall -Wextra)
  endif()
  target_compile_definitions(${name} PUBLIC ${definitions})
endfunction()

foreach(flavour ${corrigo_fec_flavours})
  corrigo_fec_describe(${flavour} names definitions)
  set(name corrigo_${flavour})
  corrigo_fec_library(${name} SHARED fec.c tables.c viterbi.c)
  add_library(corrigo::${flavour} ALIAS ${name})
  target_link_libraries(${name} PRIVATE corrigo::static)
  target_compile_definitions(${name} PUBLIC CORRIGO_FEC_SHARED)
  set_target_properties(${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${abi})
  if(APPLE)
    list(TRANSFORM names PREPEND "LINKER:-exported_symbol,_" OUTPUT_VARIABLE exported)
    target_link_options(${name} PRIVATE ${exported})
  elseif(NOT WIN32)
    target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL)
  endif()

  if(can_seal)
    corrigo_fec_library(${name}_object OBJECT fec.c)
    corrigo_fec_library(${name}_tables OBJECT tables.c)
    corrigo_fec_library(${name}_viterbi OBJECT viterbi.c)
    corrigo_sealed_archive(${name} "${names}" $<TARGET_OBJECTS:${name}_object> $<TARGET_OBJECTS:${name}_tables>
      $<TARGET_OBJECTS:${name}_viterbi>)
    add_custom_target(${name}_archive ALL DEPENDS "${lib}/lib${name}.a")
    add_dependencies(${name}_archive corrigo_cargo ${name}_object ${name}_tables ${name}_viterbi)
    add_library(corrigo::${flavour}_static STATIC IMPORTED GLOBAL)
    set_target_properties(corrigo::${flavour}_static PROPERTIES IMPORTED_LOCATION "${lib}/lib${name}.a"
      INTERFACE_LINK_LIBRARIES "${runtime}" INTERFACE_LINK_OPTIONS LINKER:${prune})
    target_include_directories(corrigo::${flavour}_static INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
    target_compile_definitions(corrigo::${flavour}_static INTERFACE ${definitions})
    add_dependencies(corrigo::${flavour}_static ${name}_archive)
  else()
    corrigo_fec_library(${name}_static STATIC fec.c tables.c viterbi.c)
    add_library(corrigo::${flavour}_static ALIAS ${name}_static)
    target_link_libraries(${name}_static PUBLIC corrigo::static)
    set_target_properties(${name}_static PROPERTIES OUTPUT_NAME ${name})
    if(msvc_abi)
      # As Cargo does, so that it is not the static library's name.
      set_target_properties(${name} PROPERTIES IMPORT_SUFFIX .dll.lib)
    endif()
  endif()
endforeach()
