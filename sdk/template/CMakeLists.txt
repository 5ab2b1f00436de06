cmake_minimum_required(VERSION 3.22)
project(my_theory LANGUAGES CXX)
find_package(carillon 1.0 REQUIRED)
carillon_add_plugin(my_theory my_theory.cpp)
