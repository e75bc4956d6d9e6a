# What `cmake --install` lays out. No installed file holds the prefix.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Relative even where a packager gives absolute folders.
file(RELATIVE_PATH libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH up_to_prefix "/prefix/${libdir}/pkgconfig" /prefix)
string(REGEX REPLACE "/$" "" up_to_prefix "${up_to_prefix}")
list(TRANSFORM runtime PREPEND -l OUTPUT_VARIABLE runtime_flags)
list(JOIN runtime_flags " " runtime_flags)
# Windows looks for a DLL among the programs.
set(shared_dir "${libdir}")
if(WIN32)
  set(shared_dir bin)
endif()

install(FILES include/corrigo.h include/corrigo.hpp compat/corrigo_fec.h DESTINATION "${includedir}")
list(TRANSFORM links PREPEND "${lib}/" OUTPUT_VARIABLE link_files)
install(PROGRAMS "${shared}" DESTINATION "${shared_dir}")
install(FILES ${link_files} ${archives} DESTINATION "${libdir}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/corrigo")
if(CORRIGO_COMMAND)
  install(PROGRAMS "${command}" DESTINATION "${CMAKE_INSTALL_BINDIR}")
  install(FILES cli/corrigo.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

function(corrigo_pkg_config name description libs)
  set(cflags "${ARGN}")
  configure_file(cmake/corrigo.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${libdir}/pkgconfig")
endfunction()
corrigo_pkg_config(corrigo "Reed-Solomon and Reed-Muller decoders" "-L\${libdir} -lcorrigo")
set(static_flag "-L\${libdir} -l:${static_name}")
if(APPLE)
  set(static_flag "\${libdir}/${static_name}")
endif()
corrigo_pkg_config(corrigo-static "Corrigo, linked statically" "${static_flag} -Wl,${prune} ${runtime_flags}")

set(imports "")
foreach(flavour ${corrigo_fec_flavours})
  set(target corrigo_${flavour})
  corrigo_fec_describe(${flavour} names definitions)
  install(FILES "$<TARGET_FILE:corrigo::${flavour}_static>" DESTINATION "${libdir}")
  install(TARGETS ${target} LIBRARY DESTINATION "${libdir}" ARCHIVE DESTINATION "${libdir}" RUNTIME DESTINATION bin)
  list(TRANSFORM definitions PREPEND " -D" OUTPUT_VARIABLE flags)
  list(JOIN flags "" flags)
  corrigo_pkg_config(${target} "Corrigo's drop-in for libfec's Reed-Solomon (${flavour})" "-L\${libdir} -l${target}" "${flags}")
  if(WIN32)
    set(naming "IMPORTED_IMPLIB \"\${_corrigo_lib}/$<TARGET_LINKER_FILE_NAME:${target}>\"")
  else()
    set(naming "IMPORTED_SONAME $<$<BOOL:${APPLE}>:@rpath/>$<TARGET_SONAME_FILE_NAME:${target}>")
  endif()
  string(APPEND imports
    "_corrigo_import(${flavour} SHARED $<TARGET_FILE_NAME:${target}> ${naming} INTERFACE_COMPILE_DEFINITIONS \"CORRIGO_FEC_SHARED;${definitions}\")\n"
    "_corrigo_import(${flavour}_static STATIC $<TARGET_FILE_NAME:corrigo::${flavour}_static> INTERFACE_COMPILE_DEFINITIONS \"${definitions}\"\n"
    "  INTERFACE_LINK_LIBRARIES \"$<IF:$<BOOL:${can_seal}>,${runtime},corrigo::static>\")\n")
endforeach()
configure_file(cmake/corrigo-config.cmake.in corrigo-config.cmake.in @ONLY)
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/corrigo-config.cmake" INPUT "${PROJECT_BINARY_DIR}/corrigo-config.cmake.in")
# A later release keeps the ABI of an earlier one.
write_basic_package_version_file(corrigo-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/corrigo-config.cmake" "${PROJECT_BINARY_DIR}/corrigo-config-version.cmake"
  DESTINATION "${libdir}/cmake/corrigo")
