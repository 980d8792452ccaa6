include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/propcheck)

install(TARGETS propcheck)
install(TARGETS propcheck_library EXPORT propcheck-targets)
install(EXPORT propcheck-targets NAMESPACE propcheck:: DESTINATION ${package_directory})
install(DIRECTORY include/propcheck TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES ${shipped_languages} DESTINATION ${CMAKE_INSTALL_DATADIR}/propcheck/languages)

# Every release keeps the interface of the earlier ones.
write_basic_package_version_file(propcheck-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/propcheck-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/propcheck-config-version.cmake
        DESTINATION ${package_directory})

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The propcheck maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfmt-dev, libgtest-dev, libpugixml-dev, librapidcheck-dev, libspdlog-dev")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
