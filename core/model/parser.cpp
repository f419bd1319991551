#include "model/parser.h"

#include <muParserBase.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <memory>
#include <string_view>

namespace {

template <typename Call>
struct named {
  const char *name;
  Call *call;
};

double sign(double x) { return x == 0 || std::isnan(x) ? x : std::copysign(1.0, x); }
/* Unlike fmin and fmax, these do not hide an undefined argument. */
double least(double a, double b) { return std::isnan(b) ? b : std::min(a, b); }
double greatest(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }
double negated(double x) { return -x; }
double unchanged(double x) { return x; }

constexpr std::array<named<double(double)>, 23> unary{{
    {"sin", sin},     {"cos", cos},     {"tan", tan},   {"asin", asin}, {"acos", acos},
    {"atan", atan},   {"sinh", sinh},   {"cosh", cosh}, {"tanh", tanh}, {"asinh", asinh},
    {"acosh", acosh}, {"atanh", atanh}, {"exp", exp},   {"log", log},   {"ln", log},
    {"log2", log2},   {"log10", log10}, {"sqrt", sqrt}, {"cbrt", cbrt}, {"abs", fabs},
    {"sign", sign},   {"erf", erf},     {"erfc", erfc},
}};
constexpr std::array<named<double(double, double)>, 3> binary{
    {{"min", least}, {"max", greatest}, {"pow", pow}}};

/* from_chars ignores the locale. */
int read_number(const char *text, int *position, double *value) {
  if ((*text < '0' || *text > '9') && *text != '.') return 0;
  const auto [end, error] = std::from_chars(text, text + std::strlen(text), *value);
  if (error != std::errc()) return 0;
  *position += static_cast<int>(end - text);
  return 1;
}

aer_parser_fault fault_of(mu::EErrorCodes code) {
  switch (code) {
    case mu::ecUNASSIGNABLE_TOKEN:
    case mu::ecIDENTIFIER_TOO_LONG:
      return AER_PARSER_UNKNOWN_NAME;
    case mu::ecUNEXPECTED_EOF:
    case mu::ecEMPTY_EXPRESSION:
      return AER_PARSER_UNFINISHED;
    case mu::ecMISSING_PARENS:
      return AER_PARSER_UNCLOSED;
    case mu::ecTOO_MANY_PARAMS:
    case mu::ecTOO_FEW_PARAMS:
      return AER_PARSER_ARGUMENTS;
    default:
      return AER_PARSER_UNEXPECTED;
  }
}

}  // namespace

struct aer_parser final : mu::ParserBase {
  explicit aer_parser(const char *text) : text_(text) {
    AddValIdent(read_number);
    Init();
    DefineVar("x", &x_);
    /* The optimiser expands (x - a) * b, which loses digits in map coordinates. */
    EnableOptimizer(false);
    SetExpr(text);
    Eval(); /* parses */
  }

  double value(double x) {
    x_ = x;
    return Eval();
  }

 private:
  void InitCharSets() override {
    DefineNameChars("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    DefineOprtChars("+-*/^");
    DefineInfixOprtChars("+-");
  }

  /* Each definition costs allocations, so only those that the text mentions are made. */
  template <typename Table>
  void define_mentioned(const Table &table) {
    for (const auto &function : table)
      if (text_.find(function.name) != std::string_view::npos)
        DefineFun(function.name, function.call);
  }

  void InitFun() override {
    define_mentioned(unary);
    define_mentioned(binary);
  }

  void InitConst() override { DefineConst("pi", M_PI); }

  void InitOprt() override {
    DefineInfixOprt("-", negated);
    DefineInfixOprt("+", unchanged);
  }

  std::string_view text_; /* valid during construction only */
  double x_ = 0;
};

aer_parser *aer_parser_create(const char *text, aer_parser_error *error) {
  try {
    return std::make_unique<aer_parser>(text).release();
  } catch (const mu::ParserError &cause) {
    *error = {fault_of(cause.GetCode()), cause.GetPos()};
  } catch (const std::bad_alloc &) {
    *error = {AER_PARSER_NO_MEMORY, -1};
  } catch (...) {
    *error = {AER_PARSER_UNEXPECTED, -1};
  }
  return nullptr;
}

double aer_parser_value(aer_parser *parser, double x) {
  try {
    return parser->value(x);
  } catch (...) {
    return NAN;
  }
}

void aer_parser_free(void *parser) { delete static_cast<aer_parser *>(parser); }

const char *aer_parser_function(unsigned index) {
  if (index < unary.size()) return unary[index].name;
  return index - unary.size() < binary.size() ? binary[index - unary.size()].name : nullptr;
}
