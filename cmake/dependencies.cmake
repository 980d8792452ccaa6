# What the library links with. The installed package reads this file too.
find_package(Threads REQUIRED)
find_package(GTest REQUIRED)
find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
if(NOT TARGET rapidcheck)
  find_package(rapidcheck REQUIRED)
endif()
