// Has std::filesystem::path read a string as UTF-8, for MinGW. GCC 12 writes paths as UTF-8 there,
// but reads them by the C locale. The linker puts this in place of the conversion that it uses.
#include <codecvt>
#include <locale>

extern "C" std::codecvt_base::result __wrap__ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_(
    const void* /*facet*/, std::mbstate_t& state, const char* from, const char* from_end,
    const char*& from_next, wchar_t* to, wchar_t* to_end, wchar_t*& to_next) {
  return std::codecvt_utf8_utf16<wchar_t>().in(state, from, from_end, from_next, to, to_end,
                                               to_next);
}
