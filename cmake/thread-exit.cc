// The destructors of thread_local objects, for MinGW. Its own runtime runs them after the
// destructor of a pthread key has freed the objects' memory. Keys are destroyed in the order in
// which they were made, so here they run from a key that is made before any other.
#include <pthread.h>

namespace {

struct Pending {
  void (*destroy)(void*);
  void* object;
  Pending* earlier;
};

pthread_key_t latest;

void destroy_all(void* list) {
  for (auto* pending = static_cast<Pending*>(list); pending;) {
    const Pending own = *pending;
    delete pending;
    own.destroy(own.object);
    pending = own.earlier;
  }
}

[[gnu::constructor(101)]] void make_key() { pthread_key_create(&latest, destroy_all); }

}  // namespace

extern "C" int __cxa_thread_atexit(void (*destroy)(void*), void* object, void* /*library*/) {
  auto* earlier = static_cast<Pending*>(pthread_getspecific(latest));
  return pthread_setspecific(latest, new Pending{destroy, object, earlier});
}
