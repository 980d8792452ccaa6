# A missing dependency makes propcheck not found, which is fatal only if the caller said REQUIRED.
include(CMakeFindDependencyMacro)
include("${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake")
foreach(_propcheck_dependency IN LISTS propcheck_dependencies)
  find_dependency(${_propcheck_dependency})
endforeach()
include("${CMAKE_CURRENT_LIST_DIR}/propcheck-targets.cmake")
set(propcheck_program_directory "${CMAKE_CURRENT_LIST_DIR}/@to_program@")
include("${CMAKE_CURRENT_LIST_DIR}/equations.cmake")
