# SPDX-License-Identifier: GPL-3.0-or-later

# Sets PYTHON_EXECUTABLE to the interpreter that has GNU Radio. The python3 on PATH is
# often pyenv's or conda's, which has not.
set(EPICAST_PYTHON_EXECUTABLE "" CACHE FILEPATH "The Python that has GNU Radio")

if(NOT EPICAST_PYTHON_EXECUTABLE)
    string(REPLACE ":" "/python3;" on_path "$ENV{PATH}:")
    foreach(candidate ${PYTHON_EXECUTABLE} ${on_path} /usr/bin/python3)
        execute_process(COMMAND ${candidate} -c "import gnuradio.gr"
                        RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
        if(NOT failed)
            set_property(CACHE EPICAST_PYTHON_EXECUTABLE PROPERTY VALUE ${candidate})
            break()
        endif()
    endforeach()
endif()

if(EPICAST_PYTHON_EXECUTABLE)
    set(PYTHON_EXECUTABLE ${EPICAST_PYTHON_EXECUTABLE})
elseif(EPICAST_PYTHON)
    message(FATAL_ERROR "No python3 here can import gnuradio. Name one with "
            "-DEPICAST_PYTHON_EXECUTABLE=PATH, or build with -DEPICAST_PYTHON=OFF.")
endif()
