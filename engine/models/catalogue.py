"""Every model that Bathtub knows. A new one needs only a declaration here."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf, log
from types import MappingProxyType

import numpy as np

from engine.base.arrays import Floats
from engine.models.blocks.bends import Defective, Expm1, Lindley, LindleyMix, Log1p, Transmuted
from engine.models.blocks.bounded import GeneralizedWeibull, Omega, ThreePhases
from engine.models.blocks.classical import (
    Gamma,
    GeneralizedGamma,
    Lognormal,
    WholeLine,
    standard_gumbel,
    standard_normal,
)
from engine.models.blocks.growth import Burr, Chen, Gompertz, LateGompertz
from engine.models.blocks.power import Delay, GrowingPower, Power
from engine.models.combinators import Compose, Mixture, Respelled, Series, exponentiated, poisson_min
from engine.models.model import Limit, Model
from engine.models.parameters import NOT_NEGATIVE, Domain, Parameter

HWEP_PAPER = (
    "Alhassan, Yahaya, Ishaq, Abba, Hussaini and Bello, A bathtub additive failure rate model for actuarial reliability"
)
WW_PAPER = "Noori and Hmood, New probability distribution for lifetime data analysis"
OMEGA_PAPER = (
    "Dombi, Jónás, Tóth and Árva, The omega probability distribution and its applications in reliability theory"
)
CLFR_PAPER = "Das, Ameiya and Putri, Compounded linear failure rate distribution"
LINDLEY_PAPER = (
    "Maihulla, Yusuf, Khoo and Gatawa, Reliability evaluation of an industrial system using Lomax-Lindley distribution"
)

MONOTONE = "constant increasing decreasing"
TUB = f"{MONOTONE} bathtub"
EVERY_TURN = "increasing decreasing bathtub hump complex"
BETA_ETA = {"shape": "β", "scale": "η"}
TWO_BETA_ETA = {"shape1": "β₁", "scale1": "η₁", "shape2": "β₂", "scale2": "η₂"}
K_S = {"shape": "k", "scale": "s"}


def _lines(*lines: str) -> str:
    return "\n".join(lines)


def _gentler_first(x: Floats) -> Floats:
    return x if x[0] <= x[2] else x[[2, 3, 0, 1]]


def _earlier_first(x: Floats) -> Floats:
    first, second = x[[1, 3]] * (1 + np.exp(-x[[0, 2]]))  # ln(oldest / scale)
    return x if first >= second else np.append(x[[2, 3, 0, 1]], -x[4])


def _factor(weibull: Mapping[str, Floats], suffix: str = "") -> Floats:
    factor: Floats = weibull["scale" + suffix] ** -weibull["shape" + suffix]
    return factor


WEIBULL = Power("shape", scale="scale")
CENTRED = WEIBULL.centred()
TWO_WEIBULLS = (Power("shape1", scale="scale1"), Power("shape2", scale="scale2"))
ALPHA_T_THETA = Power("theta", factor="alpha")
EXP_POWER = Compose(Expm1(), Power("tau", rate="nu"))
LOMAX = Burr(Power(factor="shape"), Power(scale="scale"))
POWER_LOMAX = Burr(Power(factor="shape"), Power("power", scale="scale"))
LFR = Series(Power(rate="alpha"), Respelled(Power(2, factor="half"), "half", Parameter("beta"), lambda _: log(2)))
TPL = Respelled(
    Compose(LindleyMix(), Power(rate="delta")), "odds", Parameter("alpha", NOT_NEGATIVE), lambda p: p["delta"]
)
# The slope is 2α - 1, and the factor α·γ^(-2α).
WW = Respelled(
    Respelled(Power("slope", factor="factor"), "slope", Parameter("alpha", Domain(0.5), "shape"), lambda _: -log(2)),
    "factor",
    Parameter("gamma"),
    offset=lambda p: -np.log(0.5 + np.exp(p["alpha"])),
    gain=lambda p: -1 / (1 + 2 * np.exp(p["alpha"])),
)

# fmt: off
CLASSICAL = (
    Model("exponential", "Exponential", "rate", Power(rate="rate"), r"H(t) = \lambda t", "constant",
          symbols={"rate": "λ"}),
    Model("rayleigh", "Rayleigh", "sigma",
          Respelled(Power(2, scale="scale"), "scale", Parameter("sigma"), lambda _: -log(2) / 2),
          r"H(t) = t^2 / (2\sigma^2)", "increasing"),
    Model("weibull", "Weibull", "shape scale", WEIBULL, r"H(t) = (t/\eta)^{\beta}", MONOTONE, symbols=BETA_ETA,
          limits=(Limit("exponential", lambda p: {"shape": 1, "scale": 1 / p["rate"]}),
                  Limit("rayleigh", lambda p: {"shape": 2, "scale": p["sigma"] * 2**0.5}))),
    Model("weibull3", "Three-parameter Weibull", "shape scale location", Compose(WEIBULL, Delay()),
          r"H(t) = ((t - \gamma)/\eta)^{\beta}", MONOTONE, symbols={**BETA_ETA, "location": "γ"},
          limits=(Limit("weibull", lambda p: {**p, "location": 0}),)),
    Model("lognormal", "Lognormal", "mu sigma", Lognormal(), r"F(t) = \Phi((\ln t - \mu)/\sigma)", "hump"),
    Model("loglogistic", "Log-logistic", "shape scale", Compose(Log1p(), CENTRED), r"H(t) = \ln(1 + (t/s)^{k})",
          "decreasing hump", symbols=K_S),
    Model("gamma", "Gamma", "shape scale", Gamma(), r"f(t) = t^{k-1} e^{-t/s} / (\Gamma(k)\, s^{k})", MONOTONE,
          symbols=K_S, limits=(Limit("exponential", lambda p: {"shape": 1, "scale": 1 / p["rate"]}),)),
    Model("generalized_gamma", "Generalized gamma", "mu sigma q", GeneralizedGamma(),
          r"q^{-2} e^{q(\ln T - \mu)/\sigma} \sim \mathrm{Gamma}(q^{-2})", f"{TUB} hump",
          "A standard lifetime distribution, in Prentice's form",
          limits=(Limit("weibull", lambda p: {"mu": np.log(p["scale"]), "sigma": 1 / p["shape"], "q": 1}),
                  Limit("lognormal", lambda p: {**p, "q": 0}),
                  Limit("gamma", lambda p: {
                      "mu": np.log(p["shape"] * p["scale"]), "sigma": p["shape"] ** -0.5, "q": p["shape"] ** -0.5}))),
    Model("normal", "Normal", "mu sigma", WholeLine(standard_normal, -40), r"F(t) = \Phi((t - \mu)/\sigma)",
          "increasing"),
    Model("gumbel", "Smallest extreme value", "mu sigma", WholeLine(standard_gumbel, -750),
          r"H(t) = e^{(t - \mu)/\sigma}", "increasing"),
    Model("gompertz", "Gompertz", "a b", Gompertz(),
          r"h(t) = a\, e^{bt}", "increasing", limits=(Limit("exponential", lambda p: {"a": p["rate"], "b": 0}),)),
    Model("weibull_mixture", "Weibull mixture", "weight shape1 scale1 shape2 scale2", Mixture(*TWO_WEIBULLS, "weight"),
          r"R(t) = w\, e^{-(t/\eta_1)^{\beta_1}} + (1 - w)\, e^{-(t/\eta_2)^{\beta_2}}", EVERY_TURN,
          symbols={**TWO_BETA_ETA, "weight": "w"}, canonical=_earlier_first,
          limits=(Limit("weibull_defective", lambda p: {
              "weight": p["fraction"], "shape1": p["shape"], "scale1": p["scale"], "scale2": inf}),)),
    Model("weibull_defective", "Defective-fraction Weibull", "fraction shape scale", Compose(Defective(), CENTRED),
          r"F(t) = p\,(1 - e^{-(t/\eta)^{\beta}})", "decreasing hump", symbols={**BETA_ETA, "fraction": "p"},
          limits=(Limit("weibull", lambda p: {**p, "fraction": 1}),)),
)

ADDITIVE = (
    Model("exp_power", "Exponential power", "nu tau", EXP_POWER, r"H(t) = e^{(\nu t)^{\tau}} - 1",
          "increasing bathtub"),
    Model("chen", "Chen", "lambda gamma", Chen("lambda", "gamma"), r"H(t) = \lambda\,(e^{t^{\gamma}} - 1)",
          "increasing bathtub", depends_on_unit=True),
    Model("additive_weibull", "Additive Weibull", "shape1 scale1 shape2 scale2", Series(*TWO_WEIBULLS),
          r"H(t) = (t/\eta_1)^{\beta_1} + (t/\eta_2)^{\beta_2}", TUB, symbols=TWO_BETA_ETA, canonical=_gentler_first,
          limits=(Limit("weibull", lambda p: {"shape1": p["shape"], "scale1": p["scale"], "scale2": inf}),
                  Limit("lfr", lambda p: {
                      "shape1": 1, "scale1": 1 / p["alpha"], "shape2": 2, "scale2": (2 / p["beta"]) ** 0.5}))),
    Model("hwep", "HWEP", "alpha gamma nu tau", Series(Power("alpha", rate="gamma"), EXP_POWER),
          r"H(t) = (\gamma t)^{\alpha} + e^{(\nu t)^{\tau}} - 1", "increasing bathtub", HWEP_PAPER,
          limits=(Limit("weibull", lambda p: {"alpha": p["shape"], "gamma": 1 / p["scale"], "nu": 0}),
                  Limit("exp_power", lambda p: {**p, "gamma": 0}))),
    Model("acw", "Additive Chen-Weibull", "alpha beta gamma lambda",
          Series(Power("beta", rate="alpha"), Chen("lambda", "gamma")),
          r"H(t) = (\alpha t)^{\beta} + \lambda\,(e^{t^{\gamma}} - 1)", "increasing bathtub", depends_on_unit=True,
          limits=(Limit("weibull", lambda p: {"alpha": 1 / p["scale"], "beta": p["shape"], "lambda": 0}),
                  Limit("chen", lambda p: {**p, "alpha": 0}))),
    Model("facg", "Flexible additive Chen-Gompertz", "alpha gamma lambda theta",
          Series(Chen("alpha", "gamma"), LateGompertz()),
          r"H(t) = \alpha\,(e^{t^{\gamma}} - 1) + e^{-\theta}(e^{\lambda t} - 1)", "increasing bathtub",
          depends_on_unit=True,
          limits=(Limit("chen", lambda p: {"alpha": p["lambda"], "gamma": p["gamma"], "theta": inf}),
                  Limit("gompertz", lambda p: {"alpha": 0, "lambda": p["b"], "theta": np.log(p["b"] / p["a"])},
                        only_if=lambda p: p["a"] < p["b"]))),
    Model("inmw", "Improved new modified Weibull", "alpha theta beta gamma lambda",
          Series(Power("theta", rate="alpha"), GrowingPower("beta", "gamma", "lambda")),
          r"H(t) = (\alpha t)^{\theta} + \beta\, t^{\gamma} e^{\lambda t}", "increasing bathtub",
          limits=(Limit("additive_weibull", lambda p: {
                      "alpha": 1 / p["scale1"], "theta": p["shape1"], "beta": _factor(p, "2"), "gamma": p["shape2"],
                      "lambda": 0}),
                  Limit("mw", lambda p: {**p, "alpha": 0}),
                  Limit("rnmw", lambda p: {**p, "alpha": p["alpha"] ** 2, "theta": 0.5, "gamma": 0.5}))),
    Model("ww", "WW", "alpha gamma", WW, r"H(t) = (\alpha/\gamma)\,(t/\gamma)^{2\alpha - 1}", MONOTONE,
          f"As compared in {WW_PAPER}", same_as="weibull",
          limits=(Limit("exponential", lambda p: {"alpha": 1, "gamma": p["rate"] ** -0.5}),
                  Limit("rayleigh", lambda p: {"alpha": 1.5, "gamma": np.cbrt(3 * p["sigma"] ** 2)}))),
    Model("weibull_ww", "Weibull-WW", "theta beta alpha gamma", Series(Power("beta", factor="theta"), WW),
          r"H(t) = \theta t^{\beta} + (\alpha/\gamma)\,(t/\gamma)^{2\alpha - 1}", TUB, WW_PAPER,
          same_as="additive_weibull", canonical=_gentler_first,
          limits=(Limit("weibull", lambda p: {"theta": _factor(p), "beta": p["shape"], "gamma": inf}),
                  Limit("lfr", lambda p: {
                      "theta": p["alpha"], "beta": 1, "alpha": 1.5, "gamma": np.cbrt(3 / p["beta"])}))),
)

PHASES = _lines(r"h(t) = r\,(t/t_1)^{\beta_1 - 1},\quad t < t_1", r"h(t) = r,\quad t_1 \leq t \leq t_2",
                r"h(t) = r\,(t/t_2)^{\beta_3 - 1},\quad t > t_2")
OMEGA_PHASES = _lines(r"h(t) = c\, t^{b - 1} / (1 - (t/d)^{2b}),\quad t < d",
                      r"b = \beta_1\ \mathrm{until}\ t_1,\ \ 1\ \mathrm{until}\ t_2,\ \ \mathrm{then}\ \beta_3",
                      r"c = r\ \mathrm{where}\ b = 1,\ \mathrm{and}\ h\ \mathrm{is\ continuous}")
LAMBDA_1 = Limit("weibull", lambda p: {"alpha": _factor(p), "theta": p["shape"], "lambda": 1})
PHASE_SYMBOLS = {"rate": "r", "t1": "t₁", "t2": "t₂", "shape1": "β₁", "shape3": "β₃"}
MODIFIED = (
    Model("omega", "Omega", "alpha beta d", Omega(), r"H(t) = \alpha\, d^{\beta}\, \mathrm{artanh}((t/d)^{\beta})",
          "increasing bathtub", OMEGA_PAPER,
          limits=(Limit("weibull", lambda p: {"alpha": _factor(p), "beta": p["shape"], "d": inf}),
                  Limit("epsilon", lambda p: {**p, "beta": 1}))),
    Model("epsilon", "Epsilon", "alpha d", Omega(shaped=False), r"H(t) = \alpha\, d\; \mathrm{artanh}(t/d)",
          "increasing", limits=(Limit("exponential", lambda p: {"alpha": p["rate"], "d": inf}),)),
    Model("piecewise_weibull", "Piecewise Weibull", "rate t1 t2 shape1 shape3", ThreePhases(bounded=False), PHASES,
          "bathtub", symbols=PHASE_SYMBOLS, rising=("t1 t2",),
          limits=(Limit("weibull", lambda p: {
              "shape1": np.where(p["shape"] < 1, p["shape"], np.nan),
              "shape3": np.where(p["shape"] > 1, p["shape"], np.nan)}),)),
    Model("piecewise_omega", "Piecewise omega", "rate t1 t2 shape1 shape3 d", ThreePhases(bounded=True),
          OMEGA_PHASES, "bathtub", OMEGA_PAPER, symbols=PHASE_SYMBOLS, rising=("t1 t2 d",),
          limits=(Limit("piecewise_weibull", lambda p: {**p, "d": inf}), Limit("omega", lambda p: {
              "shape1": np.where(p["beta"] < 1, p["beta"], np.nan),
              "shape3": np.where(p["beta"] > 1, p["beta"], np.nan), "d": p["d"]}))),
    Model("mw", "Modified Weibull", "beta gamma lambda", GrowingPower("beta", "gamma", "lambda"),
          r"H(t) = \beta\, t^{\gamma} e^{\lambda t}", "increasing bathtub",
          limits=(Limit("weibull", lambda p: {"beta": _factor(p), "gamma": p["shape"], "lambda": 0}),)),
    Model("ew", "Exponentiated Weibull", "alpha theta lambda", exponentiated(ALPHA_T_THETA, "lambda"),
          r"F(t) = (1 - e^{-\alpha t^{\theta}})^{\lambda}", f"{TUB} hump",
          limits=(LAMBDA_1, Limit("ged", lambda p: {"alpha": p["lambda"], "theta": 1, "lambda": p["alpha"]}))),
    Model("gwf", "Generalized Weibull family", "alpha theta lambda", GeneralizedWeibull(),
          r"R(t) = (1 - \alpha \lambda t^{\theta})^{1/\lambda}", f"{TUB} hump",
          limits=(Limit("weibull", lambda p: {"alpha": _factor(p), "theta": p["shape"], "lambda": 0}),
                  Limit("power_lomax", lambda p: {
                      "alpha": p["shape"] * p["scale"] ** -p["power"], "theta": p["power"],
                      "lambda": -1 / p["shape"]}))),
    Model("gpw", "Generalized power Weibull", "alpha theta lambda",
          Compose(Expm1(), Burr(Power(scale="lambda"), ALPHA_T_THETA)),
          r"H(t) = (1 + \alpha t^{\theta})^{1/\lambda} - 1", f"{TUB} hump",
          limits=(Limit("exp_power", lambda p: {"alpha": 0, "theta": p["tau"], "lambda": 0}), LAMBDA_1)),
    Model("mwex", "Modified Weibull extension", "alpha theta lambda",
          Respelled(Compose(Compose(Power(factor="k"), Expm1()), ALPHA_T_THETA), "k", Parameter("lambda"),
                    lambda p: p["alpha"] * np.exp(-p["theta"])),
          r"H(t) = \lambda\, \alpha^{-1/\theta}\, (e^{\alpha t^{\theta}} - 1)", "increasing bathtub",
          limits=(Limit("weibull", lambda p: {"alpha": 0, "theta": p["shape"]}),
                  Limit("gompertz", lambda p: {"alpha": p["b"], "theta": 1, "lambda": p["a"]}),
                  Limit("exp_power", lambda p: {"alpha": p["nu"] ** p["tau"], "theta": p["tau"], "lambda": p["nu"]}),
                  Limit("chen", lambda p: {"alpha": 1, "theta": p["gamma"], "lambda": p["lambda"]}))),
    Model("oddw", "Odd Weibull", "alpha theta lambda",
          Compose(Log1p(), Compose(Compose(Power("lambda"), Expm1()), ALPHA_T_THETA)),
          r"H(t) = \ln(1 + (e^{\alpha t^{\theta}} - 1)^{\lambda})", f"{TUB} hump complex",
          limits=(Limit("loglogistic", lambda _: {"alpha": log(2), "theta": 0, "lambda": inf}), LAMBDA_1)),
    Model("rnmw", "Reduced new modified Weibull", "alpha beta lambda",
          Series(Power(0.5, factor="alpha"), GrowingPower("beta", 0.5, "lambda")),
          r"H(t) = \sqrt{t}\,(\alpha + \beta e^{\lambda t})", "bathtub"),
)

LINEAR = (
    Model("lfr", "Linear failure rate", "alpha beta", LFR, r"H(t) = \alpha t + \beta t^2/2", "increasing",
          limits=(Limit("exponential", lambda p: {"alpha": p["rate"], "beta": 0}),
                  Limit("rayleigh", lambda p: {"alpha": 0, "beta": p["sigma"] ** -2.0}))),
    Model("clfr", "Compounded linear failure rate", "alpha beta lambda", poisson_min(LFR, "lambda"),
          _lines(r"H(t) = z + \lambda\,(1 - e^{-z})", r"z = \alpha t + \beta t^2/2"), "increasing bathtub complex",
          CLFR_PAPER,
          limits=(Limit("lfr", lambda p: {**p, "lambda": 0}),)),
    Model("ged", "Generalized exponential", "alpha lambda", exponentiated(Power(rate="lambda"), "alpha"),
          r"F(t) = (1 - e^{-\lambda t})^{\alpha}", MONOTONE,
          limits=(Limit("exponential", lambda p: {"alpha": 1, "lambda": p["rate"]}),)),
)

LINDLEY_Z = r"\delta t - \ln(1 + \delta t/(\delta + 1))"
TPL_Z = r"\delta t - \ln(1 + \alpha \delta t/(\delta + \alpha))"
LINDLEY_AND_LOMAX = (
    Model("lindley", "Lindley", "delta", Lindley(), f"H(t) = {LINDLEY_Z}", "increasing", depends_on_unit=True),
    Model("tpl", "Two-parameter Lindley", "delta alpha", TPL, f"H(t) = {TPL_Z}", "constant increasing",
          limits=(Limit("exponential", lambda p: {"delta": p["rate"], "alpha": 0}),
                  Limit("lindley", lambda p: {**p, "alpha": 1}))),
    Model("lomax", "Lomax", "shape scale", LOMAX, r"H(t) = k\, \ln(1 + t/s)", "decreasing", symbols=K_S,
          limits=(Limit("exponential", lambda _: {"shape": inf, "scale": inf}),)),
    Model("weibull_lindley", "Weibull-Lindley", "c gamma delta alpha", Compose(Power("c", scale="gamma"), TPL),
          _lines(r"H(t) = (z/\gamma)^{c}", f"z = {TPL_Z}"), f"{TUB} complex", LINDLEY_PAPER,
          limits=(Limit("weibull", lambda p: {"c": p["shape"], "alpha": 0}),
                  Limit("tpl", lambda p: {**p, "c": 1, "gamma": 1}))),
    Model("lomax_lindley", "Lomax-Lindley", "shape scale delta", Series(LOMAX, Lindley()),
          rf"H(t) = k\, \ln(1 + t/s) + {LINDLEY_Z}", "increasing decreasing bathtub hump", LINDLEY_PAPER,
          depends_on_unit=True, symbols=K_S,
          limits=(Limit("lomax", lambda p: {**p, "delta": 0}), Limit("lindley", lambda p: {**p, "shape": 0}),
                  Limit("tpl", lambda p: {
                      "shape": inf, "scale": inf, "delta": 1 / (1 / p["alpha"] + 1 / p["delta"] - 1)},
                      only_if=lambda p: p["alpha"] < 1))),
    Model("lindley_lomax", "Lindley-Lomax", "delta shape scale", Compose(Lindley(), LOMAX),
          _lines(r"H(t) = \delta z - \ln(1 + \delta z/(\delta + 1))", r"z = k\, \ln(1 + t/s)"), "decreasing hump",
          symbols=K_S,
          limits=(Limit("tpl", lambda p: {"delta": p["delta"] / p["alpha"], "shape": inf, "scale": inf}),
                  Limit("lomax", lambda p: {"delta": inf, "shape": 0, "scale": p["scale"]}))),
    Model("power_lomax", "Power Lomax", "shape power scale", POWER_LOMAX, r"H(t) = k\, \ln(1 + (t/s)^{p})",
          "decreasing hump", symbols={**K_S, "power": "p"},
          limits=(Limit("weibull", lambda p: {"shape": inf, "power": p["shape"], "scale": inf}),
                  Limit("loglogistic", lambda p: {"shape": 1, "power": p["shape"], "scale": p["scale"]}),
                  Limit("lomax", lambda p: {**p, "power": 1}))),
    Model("transmuted_power_lomax", "Transmuted power Lomax", "shape power scale q", Compose(Transmuted(), POWER_LOMAX),
          _lines(r"F(t) = (1 + q)G - qG^2", r"G = 1 - (1 + (t/s)^{p})^{-k}"),
          "decreasing hump complex", symbols={**K_S, "power": "p"},
          limits=(Limit("power_lomax", lambda p: {**p, "shape": p["shape"] / 2, "q": 1}),)),
    Model("weibull_lomax", "Weibull-Lomax", "a b shape scale",
          Compose(Compose(Power("b", factor="a"), Expm1()), LOMAX), r"H(t) = a\,((1 + t/s)^{k} - 1)^{b}", f"{TUB} hump",
          symbols=K_S,
          limits=(Limit("weibull", lambda p: {"b": p["shape"], "scale": inf}),
                  Limit("lomax", lambda p: {"a": inf, "b": 1, "shape": 0, "scale": p["scale"]}),
                  Limit("gompertz", lambda p: {"a": p["a"] / p["b"], "b": 1, "shape": inf, "scale": inf}))),
)
# fmt: on

# Each family, and the source of those of its models that name none.
FAMILIES = {
    "Classical": (CLASSICAL, "A standard lifetime distribution"),
    "Additive failure rates": (ADDITIVE, f"Related to the proposal in {HWEP_PAPER}"),
    "Omega and modified Weibulls": (MODIFIED, f"Related to the proposal in {OMEGA_PAPER}"),
    "Linear failure rates": (LINEAR, f"Related to the proposal in {CLFR_PAPER}"),
    "Lindley and Lomax": (LINDLEY_AND_LOMAX, f"Related to the proposal in {LINDLEY_PAPER}"),
}


def _catalogued(model: str) -> Model:
    return MODELS[model]


MODELS: Mapping[str, Model] = MappingProxyType(
    {
        model.id: replace(model, family=family, source=model.source or source, found_by=_catalogued)
        for family, (models, source) in FAMILIES.items()
        for model in models
    }
)
