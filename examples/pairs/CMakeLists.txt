cmake_minimum_required(VERSION 3.22)
project(pairs CXX)

find_package(propcheck REQUIRED)
find_package(GTest REQUIRED)

enable_testing()
include(GoogleTest)
foreach(pair booleans log references)
  add_executable(${pair} ${pair}.cpp)
  target_link_libraries(${pair} PRIVATE propcheck::propcheck GTest::gtest_main)
  gtest_discover_tests(${pair})
endforeach()
