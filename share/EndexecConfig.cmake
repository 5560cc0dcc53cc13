# find_package(Endexec) gives the target Endexec::runtime, and
#
#   endexec_precompile(<target> <file.pc>... [SCHEMA <path>...] [OPTIONS <name=value>...])
#
# which precompiles the files with the target's include folders and definitions, adds the results to it, and links
# it to the runtime. It needs CMake 3.20.

get_filename_component(_endexec_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET Endexec::runtime)
    add_executable(Endexec::endexec IMPORTED)
    set_target_properties(Endexec::endexec PROPERTIES IMPORTED_LOCATION "${_endexec_prefix}/bin/endexec")
    add_library(Endexec::runtime STATIC IMPORTED)
    set_target_properties(Endexec::runtime PROPERTIES
        IMPORTED_LOCATION "${_endexec_prefix}/lib/libendexec.a"
        INTERFACE_INCLUDE_DIRECTORIES "${_endexec_prefix}/include/endexec"
        INTERFACE_LINK_LIBRARIES "@LIBS@")
endif()

function(endexec_precompile target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SCHEMA;OPTIONS")
    list(TRANSFORM arg_SCHEMA PREPEND "--schema=")
    set(folders "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
    set(definitions "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
    string(TOLOWER "${arg_OPTIONS}" options)
    set(extension c)
    if("code=cpp" IN_LIST options)
        set(extension cpp)
    endif()

    foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE name)
        string(MAKE_C_IDENTIFIER "${target}_${name}" name)
        set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}.${extension}")
        add_custom_command(
            OUTPUT "${output}"
            COMMAND Endexec::endexec "iname=${source}" "oname=${output}" "depfile=${output}.d"
                ${arg_SCHEMA} ${arg_OPTIONS}
                "$<$<BOOL:${folders}>:-I$<JOIN:${folders},;-I>>"
                "$<$<BOOL:${definitions}>:-D$<JOIN:${definitions},;-D>>"
            DEPENDS "${source}"
            DEPFILE "${output}.d"
            WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
            COMMAND_EXPAND_LISTS VERBATIM)
        target_sources(${target} PRIVATE "${output}")
        set_source_files_properties("${output}" PROPERTIES INCLUDE_DIRECTORIES "${folder}")
    endforeach()
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES Endexec::runtime)
endfunction()
