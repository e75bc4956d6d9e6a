# Static libraries of one object in which only the public symbols are global. Rust's runtime is hidden
# inside, where it cannot clash with that of another Rust library. Only ELF's tools can do this.
set(can_seal OFF)
if(NOT WIN32 AND NOT APPLE AND CMAKE_LINKER AND CMAKE_OBJCOPY)
  set(can_seal ON)
  execute_process(COMMAND "${CMAKE_LINKER}" --help OUTPUT_VARIABLE help ERROR_QUIET)
  execute_process(COMMAND "${CMAKE_LINKER}" --version OUTPUT_VARIABLE linker ERROR_QUIET)
  set(join_flags -r)
  set(strip_flags --strip-debug -R .llvmbc -R .llvmcmd)
  # gold cannot prune a relocatable object, and leaves that to the final link.
  if(NOT linker MATCHES "GNU gold")
    list(APPEND join_flags --gc-sections)
  endif()
  # Two of Rust's objects may each have a copy of a function, in sections of one name. On 32-bit ARM,
  # GNU ld 2.40 spoils their unwind tables if it joins them, and the final link then crashes.
  if(linker MATCHES "^GNU ld")
    list(APPEND join_flags --unique)
  endif()
  # A group that another library also has would be dropped, and with it symbols that are now local.
  if(help MATCHES "--force-group-allocation")
    list(APPEND join_flags --force-group-allocation)
  else()
    list(APPEND strip_flags -R .group)
  endif()
  # lld learns the machine from an object, and not from an archive.
  file(CONFIGURE OUTPUT anchor.c CONTENT "typedef int corrigo_anchor;")
  add_library(corrigo_anchor OBJECT "${PROJECT_BINARY_DIR}/anchor.c")
  target_compile_options(corrigo_anchor PRIVATE -fno-lto)
endif()

function(corrigo_sealed_archive name symbols)
  set(object "${PROJECT_BINARY_DIR}/${name}.o")
  list(TRANSFORM symbols PREPEND "--undefined=" OUTPUT_VARIABLE roots)
  list(TRANSFORM symbols PREPEND "--keep-global-symbol=" OUTPUT_VARIABLE globals)
  add_custom_command(OUTPUT "${lib}/lib${name}.a"
    COMMAND "${CMAKE_LINKER}" ${join_flags} ${roots} ${ARGN} "${built}/${static_name}" -o "${object}"
    COMMAND "${CMAKE_OBJCOPY}" ${strip_flags} ${globals} "${object}"
    COMMAND "${CMAKE_AR}" rcs "${lib}/lib${name}.a" "${object}"
    DEPENDS "${built}/${static_name}" ${ARGN} COMMENT "Sealing lib${name}.a" VERBATIM)
endfunction()
