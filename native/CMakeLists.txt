cmake_minimum_required(VERSION 3.16)
project(ettore C)

include(${CMAKE_CURRENT_SOURCE_DIR}/../cmake/Flags.cmake)
include(${CMAKE_CURRENT_SOURCE_DIR}/../cmake/Dispatch.cmake)

add_library(ettore SHARED src/dispatch.c)
target_include_directories(ettore PUBLIC include)
target_link_libraries(ettore PUBLIC m)
ettore_add_kernels(ettore src/kernel.c)

if(ETTORE_SANITIZE)
  add_executable(pfaffian_test test/pfaffian_test.c)
  target_link_libraries(pfaffian_test ettore)
endif()
