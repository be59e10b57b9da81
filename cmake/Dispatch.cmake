# Compiles a source once for each instruction set. The choice among them is made at run time,
# so the library runs on any CPU of its architecture.
function(ettore_add_kernel target source name)
  add_library(kernel_${name} OBJECT ${source})
  target_compile_definitions(kernel_${name} PRIVATE KERNEL=ettore_kernel_${name})
  target_compile_options(kernel_${name} PRIVATE ${ARGN})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:kernel_${name}>)
endfunction()

function(ettore_add_kernels target source)
  ettore_add_kernel(${target} ${source} generic)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
    target_compile_definitions(${target} PRIVATE ETTORE_X86)
    ettore_add_kernel(${target} ${source} avx2 -mavx2 -mfma)
    ettore_add_kernel(${target} ${source} avx512 -mavx512f -mfma -mprefer-vector-width=512)
  endif()
endfunction()
