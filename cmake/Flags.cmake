option(ETTORE_SANITIZE "Build the tests, under the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
# No floating-point traps lets selects vectorise; results stay IEEE.
add_compile_options(-O3 -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math)

if(ETTORE_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
