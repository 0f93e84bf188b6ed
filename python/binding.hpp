// A C++ function as a function of a Python module.
#pragma once

#include <stdexcept>

#include "conversion.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve::python {

inline PyObject* input_error() {
  static PyObject* const type =
      PyErr_NewException("ucsolve._core.InputError", PyExc_ValueError, nullptr);
  return type;
}

inline PyObject* python_type_of(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error)) return input_error();
  if (dynamic_cast<const std::bad_alloc*>(&error)) return PyExc_MemoryError;
  if (dynamic_cast<const std::out_of_range*>(&error)) return PyExc_IndexError;
  if (dynamic_cast<const std::invalid_argument*>(&error) ||
      dynamic_cast<const std::length_error*>(&error))
    return PyExc_ValueError;
  return PyExc_RuntimeError;
}

template <class Answer, class... Parameters>
Object call_unlocked(Answer (*function)(Parameters...), PyObject* given) {
  const auto arguments = from_python<std::tuple<std::decay_t<Parameters>...>>(given);
  const auto call = [&] {
    const Unlocked unlocked;
    return std::apply(function, arguments);
  };
  if constexpr (std::is_void_v<Answer>) {
    call();
    return own(Py_NewRef(Py_None));
  } else {
    return to_python(call());
  }
}

/// It takes its arguments by position, and works without the interpreter's lock.
template <auto Callee>
PyMethodDef method(const char* name) {
  const auto entry = [](PyObject* /*module*/, PyObject* given) -> PyObject* {
    try {
      return call_unlocked(Callee, given).release();
    } catch (const Raised& raised) {
      raised.raise_again();
    } catch (const std::exception& error) {
      if (const Object text{new_text(error.what())})
        PyErr_SetObject(python_type_of(error), text.get());
    }
    return nullptr;
  };
  return {name, entry, METH_VARARGS, nullptr};
}

}  // namespace ucsolve::python
