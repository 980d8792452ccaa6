file(GLOB unit_sources CONFIGURE_DEPENDS *.cpp)
add_executable(unit_tests ${unit_sources})
target_include_directories(unit_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(unit_tests PRIVATE propcheck::propcheck)
target_compile_definitions(unit_tests PRIVATE PROPCHECK_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
# The library does the work, so optimising the tests would only slow the build.
target_compile_options(unit_tests PRIVATE -O0)
target_precompile_headers(unit_tests PRIVATE <gtest/gtest.h> <rapidcheck.h>)
# Two units, for two cores, named as the library's are.
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ${unity} UNITY_BUILD_MODE GROUP)
set_source_files_properties(${unit_sources} PROPERTIES UNITY_GROUP UnifiedSource_tests)
list(FILTER unit_sources INCLUDE REGEX "/(data|equations|grammar|language|triage)_[a-z_]*\\.cpp$")
set_source_files_properties(${unit_sources} PROPERTIES UNITY_GROUP UnifiedSource_tests_of_languages)
gtest_discover_tests(unit_tests PROPERTIES LABELS unit DISCOVERY_TIMEOUT 60)

add_executable(calculator program/calculator.cpp)
target_link_libraries(calculator PRIVATE propcheck::propcheck)
target_compile_options(calculator PRIVATE -O0)

file(GLOB vm_sources CONFIGURE_DEPENDS vm/*.cpp)
add_executable(vm_with_faults ${vm_sources})
target_include_directories(vm_with_faults PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_features(vm_with_faults PRIVATE cxx_std_20)
target_compile_options(vm_with_faults PRIVATE -O1)
set_target_properties(vm_with_faults PROPERTIES UNITY_BUILD ${unity})

# For test_ghc.py, which the gate runs.
add_executable(calls EXCLUDE_FROM_ALL program/calls.cpp)
target_include_directories(calls PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(calls PRIVATE propcheck::propcheck)
target_compile_options(calls PRIVATE -O0)

# The program is tested as its users run it. Python is looked up when the tests run, not before.
function(add_program_test name labels)
  add_test(NAME ${name} COMMAND python3 -B -m unittest test_${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(${name} PROPERTIES LABELS "${labels}" TIMEOUT 900 ENVIRONMENT PROPCHECK_BUILD_DIR=${PROJECT_BINARY_DIR})
endfunction()

foreach(name usage about stages external reports saved terminal language evidence blame endings grammar ahead commands
             equations prove html)
  add_program_test(${name} program)
endforeach()
foreach(name package habits mutants division gate manual shipped limits virtual_machine)
  add_program_test(${name} "program;slow")
  set_tests_properties(${name} PROPERTIES COST 100)
endforeach()
# They build in this directory.
set_tests_properties(package gate PROPERTIES RUN_SERIAL ON)
