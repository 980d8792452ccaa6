cmake_minimum_required(VERSION 3.22)
project(multiplication CXX)

if(PROPCHECK_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(propcheck GIT_REPOSITORY ${PROPCHECK_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(propcheck)
else()
  find_package(propcheck REQUIRED)
endif()
find_package(GTest REQUIRED)

add_executable(multiplication multiplication.cpp)
target_link_libraries(multiplication PRIVATE propcheck::propcheck GTest::gtest_main)

enable_testing()
include(GoogleTest)
gtest_discover_tests(multiplication)
