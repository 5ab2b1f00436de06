// carillon._core, whose interface python/carillon/_core.pyi describes. It passes only Python's own
// types, so that one build serves NumPy 1 and 2, and it never calls back from the solver's threads.
#include <pybind11/pybind11.h>

#include <array>
#include <cmath>
#include <sstream>

#include "carillon/plugin/loader.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/store/output_file.hpp"
#include "carillon/version.hpp"
#include "carillon/writers/plugin_writers.hpp"
#include "job.hpp"

namespace carillon::binding {
namespace {

namespace py = pybind11;

/// A plugin's text, or a path within a message, need not be valid UTF-8.
py::object text(std::string_view bytes) {
  return py::bytes(bytes.data(), bytes.size()).attr("decode")("utf-8", "replace");
}

py::list texts(const std::vector<std::string>& all) {
  py::list list;
  for (const std::string& each : all) {
    list.append(text(each));
  }
  return list;
}

template <class Number>
py::object buffer(const std::vector<Number>& numbers) {
  return py::bytearray(reinterpret_cast<const char*>(numbers.data()),
                       numbers.size() * sizeof(Number));
}

/// As in CSV and JSON, a number that is not finite is an empty cell.
py::object real_cell(double real) {
  return std::isfinite(real) ? py::object(py::float_(real)) : py::none();
}

struct CellValue {
  py::object operator()(std::monostate /*empty*/) const { return py::none(); }
  py::object operator()(std::int64_t integer) const { return py::int_(integer); }
  py::object operator()(double real) const { return real_cell(real); }
  py::object operator()(const Estimate& estimate) const { return real_cell(estimate.value); }
  py::object operator()(const Bound& bound) const { return real_cell(bound.value); }
  py::object operator()(const std::string& words) const { return text(words); }
};

py::object sheet_dict(const std::optional<FilledSheet>& sheet) {
  if (!sheet) {
    return py::none();
  }
  py::dict columns;
  for (std::size_t k = 0; k < sheet->head.columns.size(); ++k) {
    py::list cells;
    for (const Row& row : sheet->rows) {
      cells.append(std::visit(CellValue(), row.at(k)));
    }
    columns[text(sheet->head.columns[k])] = cells;
  }
  py::dict conventions;
  for (const Convention& convention : sheet->head.conventions) {
    conventions[text(convention.name)] = text(convention.text);
  }
  py::dict result;
  result["theory"] = text(sheet->head.theory);
  result["columns"] = columns;
  result["conventions"] = conventions;
  result["notes"] = texts(sheet->head.notes);
  return result;
}

py::dict fields_dict(const RowFields& fields) {
  py::dict values;
  py::dict errors;
  for (const SampledField& field : fields.sample.fields) {
    values[text(field.name)] = buffer(field.values);
    errors[text(field.name)] = buffer(field.errors);
  }
  py::dict result;
  result["row"] = fields.row;
  result["r"] = buffer(fields.sample.r);
  result["chi"] = buffer(fields.sample.chi);
  result["values"] = values;
  result["errors"] = errors;
  result["horizon_radius"] = fields.horizon_radius;
  result["error"] = fields.error;
  return result;
}

py::dict perform(Job& job, const Plan& plan, const std::string& command, const std::string& out,
                 int threads) {
  Outcome outcome = [&] {
    const py::gil_scoped_release unlocked;
    return job.perform(plan, command, out, threads);
  }();
  py::list findings;
  for (const Finding& finding : outcome.findings.reports) {
    findings.append(py::make_tuple(text(finding.text), finding.is_failure, finding.is_shortfall));
  }
  py::list fields;
  for (RowFields& row : outcome.row_fields) {
    fields.append(fields_dict(std::exchange(row, {})));
  }
  py::dict result;
  result["results"] = sheet_dict(outcome.results);
  result["warnings"] = texts(outcome.warnings);
  result["findings"] = findings;
  result["fits"] = text(outcome.fits_json);
  result["fields"] = fields;
  result["diagnostics"] = sheet_dict(outcome.diagnostics_sheet);
  return result;
}

py::tuple progress_of(const Job& job) {
  constexpr std::array names{"verifying", "solving", "archiving"};
  const auto [stage, now] = job.progress();
  return py::make_tuple(names.at(static_cast<std::size_t>(stage)), now.done, now.total,
                        now.resumed);
}

Plan plan_of(const std::string& file, const py::object& contents, const std::string& command,
             const py::list& overrides, const LoadedPlugin* plugin) {
  ReadOptions options{.purpose = purpose_of(command),
                      .plugin_directories = library_plugin_directories()};
  for (const py::handle assignment : overrides) {
    options.overrides.push_back(assignment.cast<std::string>());
  }
  if (plugin != nullptr) {
    options.plugin = *plugin;
  }
  const bool on_disk = contents.is_none();
  const std::string bytes = on_disk ? "" : contents.cast<std::string>();
  const py::gil_scoped_release unlocked;
  return on_disk ? read_plan(file, options) : parse_plan(bytes, file, options);
}

LoadedPlugin plugin_of(const std::string& name_or_path, const py::object& contents) {
  const auto directories = library_plugin_directories();
  const bool on_disk = contents.is_none();
  const std::string bytes = on_disk ? "" : contents.cast<std::string>();
  const py::gil_scoped_release unlocked;
  return on_disk ? load_plugin(name_or_path, directories)
                 : load_theory_text(bytes, name_or_path, directories);
}

py::object description_of(const LoadedPlugin& plugin, bool as_json) {
  std::ostringstream out;
  write_description(out, plugin.theory->description(), plugin.path,
                    as_json ? Format::json : Format::table);
  return text(out.str());
}

py::bytes path_bytes(const std::filesystem::path& path) { return path.native(); }

py::list plugin_names() {
  py::list names;
  for (const std::filesystem::path& file : plugin_files(library_plugin_directories())) {
    names.append(path_bytes(file.stem()));
  }
  return names;
}

void raise_as(const char* name, const std::exception& error) {
  PyErr_SetObject(py::module_::import("carillon._errors").attr(name).ptr(),
                  text(error.what()).ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const PluginError& error) {
    raise_as("InputError", error);
  } catch (const StoreError& error) {
    raise_as("StoreError", error);
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory; use fewer threads, or ask for fewer rows");
  } catch (const std::runtime_error& error) {
    raise_as("Error", error);
  }
}

void define(py::module_& core) {
  py::register_local_exception_translator(translate);
  core.attr("version") = text(version());
  core.attr("most_threads") = limits::threads;

  py::class_<LoadedPlugin>(core, "Plugin")
      .def(py::init(&plugin_of))
      .def("description", description_of)
      .def("path", [](const LoadedPlugin& plugin) { return path_bytes(plugin.path); })
      .def("reader", [](const LoadedPlugin& plugin) { return path_bytes(plugin.reader); })
      .def("text", [](const LoadedPlugin& plugin) { return py::bytes(plugin.text); });
  py::class_<Plan>(core, "Plan")
      .def(py::init(&plan_of))
      .def("library",
           [](const Plan& plan) {
             return path_bytes(plan.reader_path.empty() ? plan.plugin_path : plan.reader_path);
           })
      .def("asks_for_fields", [](const Plan& plan) { return plan.fields.has_value(); })
      .def("add_points", [](Plan& plan, const Plan& other) {
        plan.grid.insert(plan.grid.end(), other.grid.begin(), other.grid.end());
      });
  py::class_<Job>(core, "Job")
      .def(py::init())
      .def("perform", perform)
      .def("progress", progress_of)
      .def("stop", &Job::stop);

  core.def("plugin_names", plugin_names);
  core.def("plugin_folder", [] { return path_bytes(library_plugin_directories().at(0)); });
  core.def("release_threads", release_threads);
  core.def("show_estimate", [](double value, double error) {
    return display_text(Estimate{value, error});
  });
  core.def("show_bound", [](double value) { return display_text(Bound{value}); });
}

}  // namespace
}  // namespace carillon::binding

PYBIND11_MODULE(_core, core) { carillon::binding::define(core); }
