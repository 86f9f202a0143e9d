// Eigen includes this x86 header, which emscripten lacks and nothing here needs.
