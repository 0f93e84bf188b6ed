// Values to and from Python: numbers, text, paths, and the standard containers and functions of
// them. A Python value of another type is a TypeError.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <tuple>
#include <utility>

#include "objects.hpp"

namespace ucsolve::python {

template <class T>
concept Optional = requires(T value) {
  value.has_value();
};
template <class T>
concept Map = requires {
  typename T::mapped_type;
};
template <class T>
concept Tuple = requires {
  std::tuple_size<T>::value;
};
template <class T>
concept Function = requires {
  typename T::result_type;
};

/// A message may name a file whose name is not UTF-8.
inline PyObject* new_text(std::string_view text) {
  return PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace");
}

template <class T>
Object to_python(const T& value) {
  if constexpr (std::is_same_v<T, bool>) {
    return own(PyBool_FromLong(value));
  } else if constexpr (std::is_same_v<T, int>) {
    return own(PyLong_FromLong(value));
  } else if constexpr (std::is_same_v<T, double>) {
    return own(PyFloat_FromDouble(value));
  } else if constexpr (std::is_same_v<T, std::string>) {
    return own(new_text(value));
  } else if constexpr (Optional<T>) {
    return value ? to_python(*value) : own(Py_NewRef(Py_None));
  } else if constexpr (Tuple<T>) {
    return std::apply(
        [](const auto&... items) {
          return own(PyTuple_Pack(sizeof...(items), to_python(items).get()...));
        },
        value);
  } else if constexpr (Map<T>) {
    Object dict = own(PyDict_New());
    for (const auto& [key, item] : value) {
      if (PyDict_SetItem(dict.get(), to_python(key).get(), to_python(item).get()) != 0)
        throw Raised();
    }
    return dict;
  } else {
    Object list = own(PyList_New(0));
    for (const auto& item : value) {
      if (PyList_Append(list.get(), to_python(item).get()) != 0) throw Raised();
    }
    return list;
  }
}

/// Raises the TypeError unless the object has been `converted` without an error.
inline void require(bool converted, PyObject* object, const char* kind) {
  if (converted && !PyErr_Occurred()) return;
  PyErr_Clear();
  PyErr_Format(PyExc_TypeError, "%.80R was given where %s is needed.", object, kind);
  throw Raised();
}

template <class T>
T from_python(PyObject* object);

/// Items that are missing at the end count as None.
template <Tuple T>
T tuple_from(PyObject* object) {
  constexpr Py_ssize_t size = std::tuple_size_v<T>;
  require(PyTuple_Check(object) && PyTuple_Size(object) <= size, object, "a shorter tuple");
  const auto item = [&](Py_ssize_t k) {
    return k < PyTuple_Size(object) ? PyTuple_GetItem(object, k) : Py_None;
  };
  return [&]<size_t... K>(std::index_sequence<K...>) {
    return T{from_python<std::remove_const_t<std::tuple_element_t<K, T>>>(item(K))...};
  }
  (std::make_index_sequence<size>());
}

/// Any thread may call it, and gets what it raises as Raised.
template <Function T>
T function_from(PyObject* object) {
  require(PyCallable_Check(object) != 0, object, "a function");
  return [function = share(Py_NewRef(object))](const auto&... arguments) {
    const Locked locked;
    const Object answer =
        own(PyObject_CallObject(function.get(), to_python(std::tuple(arguments...)).get()));
    if constexpr (!std::is_void_v<typename T::result_type>)
      return from_python<typename T::result_type>(answer.get());
  };
}

template <class T>
T from_python(PyObject* object) {
  if constexpr (std::is_same_v<T, bool>) {
    require(PyBool_Check(object), object, "True or False");
    return object == Py_True;
  } else if constexpr (std::is_same_v<T, int>) {
    const long value = PyLong_AsLong(object);
    require(std::in_range<int>(value), object, "a whole number of ordinary size");
    return static_cast<int>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    const double value = PyFloat_AsDouble(object);
    require(true, object, "a number");
    return value;
  } else if constexpr (std::is_same_v<T, std::string>) {
    Py_ssize_t size = 0;
    const char* text = PyUnicode_AsUTF8AndSize(object, &size);
    require(text != nullptr, object, "text");
    return {text, text + size};
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    PyObject* bytes = nullptr;
    require(PyUnicode_FSConverter(object, static_cast<void*>(&bytes)) != 0, object, "a path");
    return PyBytes_AsString(own(bytes).get());
  } else if constexpr (Optional<T>) {
    return object == Py_None ? T() : T(from_python<typename T::value_type>(object));
  } else if constexpr (Tuple<T>) {
    return tuple_from<T>(object);
  } else if constexpr (Function<T>) {
    return function_from<T>(object);
  } else {
    const Object list(Map<T> ? PyMapping_Items(object) : PySequence_List(object));
    require(list != nullptr, object, Map<T> ? "a mapping" : "a list");
    T values;
    for (Py_ssize_t k = 0; k < PyList_Size(list.get()); ++k)
      values.insert(values.end(),
                    from_python<typename T::value_type>(PyList_GetItem(list.get(), k)));
    return values;
  }
}

}  // namespace ucsolve::python
