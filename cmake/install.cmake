# Two components: `program` needs no headers to run, and `library` is for building against.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS propcheck)
install(FILES ${shipped_languages} DESTINATION ${CMAKE_INSTALL_DATADIR}/propcheck/languages)
# They lie as in the repository, so that the links between them hold.
install(FILES README.md TYPE DOC)
install(FILES ${shipped_equations} specs/Memory.hs DESTINATION ${CMAKE_INSTALL_DOCDIR}/specs)
install(DIRECTORY docs examples TYPE DOC REGEX "/examples/.*/(out|build|__pycache__)$" EXCLUDE)

# The program writes these from its options, so they need a machine that can run it.
if(NOT CMAKE_CROSSCOMPILING)
  set(usage ${PROJECT_BINARY_DIR}/usage)
  add_custom_command(TARGET propcheck POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${usage}
    COMMAND propcheck --completions bash > ${usage}/propcheck
    COMMAND propcheck --completions zsh > ${usage}/_propcheck
    COMMAND propcheck --man > ${usage}/propcheck.1
    COMMAND gzip -9nf ${usage}/propcheck.1)
  install(FILES ${usage}/propcheck.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${usage}/propcheck DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Debian's zsh looks in the first under /usr, and in the second under /usr/local.
  foreach(folder vendor-completions site-functions)
    install(FILES ${usage}/_propcheck DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
  endforeach()
endif()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/propcheck)
install(TARGETS propcheck_library EXPORT propcheck-targets)
install(EXPORT propcheck-targets NAMESPACE propcheck:: DESTINATION ${package_directory})
install(DIRECTORY include/propcheck TYPE INCLUDE)
# Every release keeps the interface of the earlier ones.
write_basic_package_version_file(propcheck-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH to_program ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/propcheck ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(cmake/propcheck-config.cmake propcheck-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/propcheck-config.cmake cmake/dependencies.cmake cmake/FindPropcheckGMP.cmake cmake/equations.cmake
              ${PROJECT_BINARY_DIR}/propcheck-config-version.cmake
        DESTINATION ${package_directory})

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The propcheck maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME propcheck)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "coq, libpropcheck-dev, python3, www-browser")
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The program, which finds the smallest input that a compiler gets wrong,
and proves compilers that are written as equations; with its manual, examples and languages.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libpropcheck-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libfmt-dev, libgmp-dev, libgtest-dev, libpugixml-dev, librapidcheck-dev, libspdlog-dev")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS "propcheck, cmake, make, g++ | c++-compiler")
# In 0.1 these files were in the program's package.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_BREAKS "propcheck (<< 0.2)")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_REPLACES "propcheck (<< 0.2)")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ library, its headers and its CMake package, for checking a compiler
from GoogleTest.")
include(CPack)
