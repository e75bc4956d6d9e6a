# The libfec drop-in's libraries.
set(corrigo_fec_flavours fec fec_karn fec_prefixed fec_karn_prefixed)

# Gives the names that a flavour exports, and the definitions with which it and its users are compiled.
# For a prefixed one those turn each of libfec's names into its own, in whatever header declares them.
function(corrigo_fec_describe flavour names_variable definitions_variable)
  set(names Taltab Tal1tab)
  foreach(kind char int)
    list(APPEND names init_rs_${kind} free_rs_${kind})
  endforeach()
  foreach(kind char int 8 ccsds)
    list(APPEND names encode_rs_${kind} decode_rs_${kind})
  endforeach()

  set(definitions "")
  if(flavour MATCHES "karn")
    list(APPEND definitions CORRIGO_FEC_KARN)
  endif()
  if(flavour MATCHES "^(.*)_prefixed$")
    set(prefix corrigo_${CMAKE_MATCH_1}_)
    list(APPEND definitions CORRIGO_FEC_PREFIXED)
    foreach(name ${names})
      list(APPEND definitions ${name}=${prefix}${name})
    endforeach()
    list(TRANSFORM names PREPEND ${prefix})
  endif()
  set(${names_variable} "${names}" PARENT_SCOPE)
  set(${definitions_variable} "${definitions}" PARENT_SCOPE)
endfunction()
