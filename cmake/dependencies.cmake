# What the library links with. The installed package reads this file too.
set(propcheck_dependencies Threads GTest spdlog fmt pugixml PropcheckGMP)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
if(NOT TARGET rapidcheck)
  list(APPEND propcheck_dependencies rapidcheck)
endif()
