# GMP comes without a CMake package. Many projects have a FindGMP of their own, so this has another name.
find_path(PropcheckGMP_INCLUDE_DIR gmp.h)
find_library(PropcheckGMP_LIBRARY gmp)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(PropcheckGMP REQUIRED_VARS PropcheckGMP_LIBRARY PropcheckGMP_INCLUDE_DIR
                                  REASON_FAILURE_MESSAGE "install GMP, which is libgmp-dev on Debian")
if(PropcheckGMP_FOUND AND NOT TARGET PropcheckGMP::gmp)
  add_library(PropcheckGMP::gmp UNKNOWN IMPORTED)
  set_target_properties(PropcheckGMP::gmp PROPERTIES IMPORTED_LOCATION ${PropcheckGMP_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${PropcheckGMP_INCLUDE_DIR})
endif()
