// iconv for a static program, which knows no encoding. glibc's own would load the system's
// converters, and they work only with the very glibc that the program was linked with.
#include <iconv.h>

extern "C" iconv_t __wrap_iconv_open(const char* /*to*/, const char* /*from*/) {
  return reinterpret_cast<iconv_t>(-1);
}
