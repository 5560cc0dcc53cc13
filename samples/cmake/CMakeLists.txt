# Builds the payroll sample with CMake. Set CMAKE_PREFIX_PATH to where endexec is installed, or to a folder that
# `endexec oracle-home` wrote.
cmake_minimum_required(VERSION 3.20)
project(payroll C)

find_package(Endexec REQUIRED)

add_executable(payroll)
endexec_precompile(payroll ../payroll/payroll.pc SCHEMA ../payroll/schema.sql)
