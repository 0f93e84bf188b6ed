// Python's objects, its lock and its exceptions, as C++ values. Only the stable ABI is used.
#pragma once

#include <Python.h>

#include <exception>
#include <memory>

namespace ucsolve::python {

/// Holds the interpreter's lock, on any thread, whether or not that has it already.
class Locked {
 public:
  Locked() = default;
  Locked(const Locked&) = delete;
  Locked& operator=(const Locked&) = delete;
  ~Locked() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_ = PyGILState_Ensure();
};

/// Lets other Python threads run.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  // Python ends a daemon thread that asks for the lock at shutdown by unwinding its stack.
  ~Unlocked() noexcept(false) { PyEval_RestoreThread(state_); }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

struct Release {
  void operator()(PyObject* object) const { Py_DecRef(object); }
};

/// A reference that is used under the lock alone.
using Object = std::unique_ptr<PyObject, Release>;

/// A reference that any thread may copy and drop, even after the interpreter has ended.
using Shared = std::shared_ptr<PyObject>;

inline Shared share(PyObject* owned) {
  return {owned, [](PyObject* object) {
            if (!object || !Py_IsInitialized()) return;
            const Locked locked;
            Py_DecRef(object);
          }};
}

/// Takes the exception that Python has raised, and carries it through C++ and across threads.
class Raised : public std::exception {
 public:
  Raised() {
    PyObject* type = nullptr;
    PyObject* value = nullptr;
    PyObject* traceback = nullptr;
    PyErr_Fetch(&type, &value, &traceback);
    type_ = share(type);
    value_ = share(value);
    traceback_ = share(traceback);
  }

  const char* what() const noexcept override { return "a Python callback raised an exception"; }

  void raise_again() const {
    PyErr_Restore(Py_XNewRef(type_.get()), Py_XNewRef(value_.get()), Py_XNewRef(traceback_.get()));
  }

 private:
  Shared type_;
  Shared value_;
  Shared traceback_;
};

/// What a function of the C API has returned. Null means that it has raised.
inline Object own(PyObject* object) {
  if (!object) throw Raised();
  return Object(object);
}

}  // namespace ucsolve::python
