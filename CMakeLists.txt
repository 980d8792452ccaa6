cmake_minimum_required(VERSION 3.22)
project(propcheck VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Property-based verification of compilers and their machines")

option(PROPCHECK_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(PROPCHECK_INSTALL "Install the program, the library and its CMake package" ${PROJECT_IS_TOP_LEVEL})
option(PROPCHECK_WERROR "Treat warnings as errors" OFF)
set(PROPCHECK_UNITY ON CACHE STRING "Compile files together: OFF, ON for most of a folder, or ALL for several folders")
set(PROPCHECK_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
foreach(dependency ${propcheck_dependencies} CLI11 nlohmann_json)
  find_package(${dependency} REQUIRED)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion $<$<BOOL:${PROPCHECK_WERROR}>:-Werror>)
  # -O3 takes longer to build, and checks no more cases a second.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
if(PROPCHECK_SANITIZE)
  add_compile_options(-fsanitize=${PROPCHECK_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${PROPCHECK_SANITIZE})
endif()

include(cmake/embedded.cmake)
include(cmake/equations.cmake)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp generators/*.cpp specs/*.cpp properties/*.cpp cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|properties_test)\\.cpp$")

add_library(propcheck_library STATIC ${sources})
add_library(propcheck::propcheck ALIAS propcheck_library)
set_target_properties(propcheck_library PROPERTIES OUTPUT_NAME propcheck EXPORT_NAME propcheck)
target_compile_features(propcheck_library PUBLIC cxx_std_20)
target_compile_definitions(propcheck_library PRIVATE PROPCHECK_VERSION="${PROJECT_VERSION}")
# A parent project that chose no build type should still check quickly.
target_compile_options(propcheck_library PRIVATE $<$<STREQUAL:$<CONFIG>,>:-O2>)
# GCC clears and copies a case or a node's parts with a string instruction, which is slow to start.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mstringop-strategy=libcall PROPCHECK_HAS_STRINGOP_STRATEGY)
target_compile_options(propcheck_library PRIVATE $<$<BOOL:${PROPCHECK_HAS_STRINGOP_STRATEGY}>:-mstringop-strategy=libcall>)
target_include_directories(propcheck_library
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(propcheck_library
  PUBLIC rapidcheck GTest::gtest
  PRIVATE spdlog::spdlog fmt::fmt pugixml::pugixml PropcheckGMP::gmp Threads::Threads
          $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

add_executable(propcheck cli/main.cpp)
target_link_libraries(propcheck PRIVATE propcheck::propcheck)

# The standard headers are most of each file that is compiled.
target_precompile_headers(propcheck_library PRIVATE <algorithm> <chrono> <filesystem> <functional> <map> <memory>
                          <optional> <span> <string> <unordered_map> <vector>)
include(cmake/unity.cmake)

if(PROPCHECK_INSTALL)
  include(cmake/install.cmake)
endif()

if(PROPCHECK_TESTS)
  enable_testing()
  include(GoogleTest)
  add_executable(properties_test properties/properties_test.cpp)
  target_link_libraries(properties_test PRIVATE propcheck::propcheck)
  target_compile_definitions(properties_test PRIVATE PROPCHECK_REGRESSIONS="${PROJECT_SOURCE_DIR}/properties/regressions")
  gtest_discover_tests(properties_test PROPERTIES LABELS properties DISCOVERY_TIMEOUT 60)
  propcheck_add_equations(${shipped_equations} PROVE OPTIONS --seed 2020)
  file(GLOB proved_examples CONFIGURE_DEPENDS examples/proofs/*.hs)
  propcheck_add_equations(${proved_examples} PROVE OPTIONS --seed 2020)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
