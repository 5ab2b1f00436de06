# This folder is also a project of its own, built against an installed Carillon.
cmake_minimum_required(VERSION 3.22)
project(kerr_newman LANGUAGES CXX)
if(PROJECT_IS_TOP_LEVEL)
  find_package(carillon 1.0 REQUIRED)
endif()
carillon_add_plugin(kerr_newman kerr_newman.cpp)
