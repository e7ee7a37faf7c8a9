cmake_minimum_required(VERSION 3.18)
project(StekloffNative C)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/../cmake")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
option(STEKLOFF_WERROR "Treat compiler warnings as errors" OFF)
add_compile_options(-Wall -Wextra $<$<BOOL:${STEKLOFF_WERROR}>:-Werror>)

find_package(MPI REQUIRED COMPONENTS C)
find_package(SlepcBuilds REQUIRED)

# Its own library, so that its MPI_* names never shadow the real ones for PETSc.
add_library(stekloff_mpi SHARED mpi_adapter.c mpi_unsupported.c process.c)
target_link_libraries(stekloff_mpi PRIVATE MPI::MPI_C)
install(TARGETS stekloff_mpi LIBRARY DESTINATION .)

foreach(scalar IN LISTS SlepcBuilds_SCALARS)
  add_library(stekloff_${scalar} SHARED session.c allocator.c matrix.c factor.c eigensolver.c krylov.c dense.c partition.c)
  target_link_libraries(stekloff_${scalar} PRIVATE Slepc::${scalar} MPI::MPI_C ${CMAKE_DL_LIBS})
  install(TARGETS stekloff_${scalar} LIBRARY DESTINATION .)
endforeach()
