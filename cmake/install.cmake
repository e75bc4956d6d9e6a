# What `cmake --install` lays out. No installed file holds the prefix.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Relative even where a packager gives absolute folders.
file(RELATIVE_PATH libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH up_to_prefix "/prefix/${libdir}/pkgconfig" /prefix)
string(REGEX REPLACE "/$" "" up_to_prefix "${up_to_prefix}")
string(REGEX REPLACE "([a-z]+);?" "-l\\1 " runtime_flags "${runtime}")
string(STRIP "${runtime_flags}" runtime_flags)

install(FILES include/corrigo.h include/corrigo.hpp compat/corrigo_fec.h DESTINATION "${includedir}")
install(PROGRAMS "${shared}" DESTINATION "${libdir}")
install(FILES "${lib}/libcorrigo.so.${abi}" "${lib}/libcorrigo.so" "${lib}/libcorrigo.a" "${lib}/libcorrigo_fec.a"
  "${lib}/libcorrigo_fec_karn.a" DESTINATION "${libdir}")
install(TARGETS corrigo_fec corrigo_fec_karn LIBRARY DESTINATION "${libdir}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/corrigo")

function(corrigo_pkg_config name description libs)
  set(cflags "${ARGN}")
  configure_file(cmake/corrigo.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${libdir}/pkgconfig")
endfunction()
corrigo_pkg_config(corrigo "Reed-Solomon and Reed-Muller decoders" "-L\${libdir} -lcorrigo")
corrigo_pkg_config(corrigo-static "Corrigo, linked statically" "-L\${libdir} -l:libcorrigo.a -Wl,--gc-sections ${runtime_flags}")
corrigo_pkg_config(corrigo_fec "Corrigo's drop-in for libfec's Reed-Solomon" "-L\${libdir} -lcorrigo_fec")
corrigo_pkg_config(corrigo_fec_karn "The drop-in, in Karn's dialect" "-L\${libdir} -lcorrigo_fec_karn" " -DCORRIGO_FEC_KARN")

configure_file(cmake/corrigo-config.cmake.in corrigo-config.cmake @ONLY)
# A later release runs every program written for an earlier one.
write_basic_package_version_file(corrigo-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/corrigo-config.cmake" "${PROJECT_BINARY_DIR}/corrigo-config-version.cmake"
  DESTINATION "${libdir}/cmake/corrigo")
