"""The works that catalog entries cite."""

BEVERTON_HOLT_1956 = (
    "Beverton, R. J. H., and S. J. Holt. 1956. A review of methods for estimating mortality rates in exploited "
    "fish populations. Rapp. P.-v. Réun. Cons. Perm. Int. Explor. Mer 140: 67-83."
)
BISSELL_1972 = "Bissell, A. F. 1972. A negative binomial model with varying element sizes. Biometrika 59: 435-441."
CHAPMAN_ROBSON_1960 = "Chapman, D., and D. Robson. 1960. The analysis of a catch curve. Biometrics 16: 354-368."
HOENIG_1983 = (
    "Hoenig, J. M., W. D. Lawing and N. A. Hoenig. 1983. Using mean age, mean length and median length data to "
    "estimate the total mortality rate. ICES C.M. 1983/D:23."
)
LO_1986 = (
    "Lo, N. C. H. 1986. Modeling life-stage-specific instantaneous mortality rates, an application to northern "
    "anchovy, Engraulis mordax, eggs and larvae. Fishery Bulletin 84: 395-407."
)
MACEINA_BETTOLI_1998 = "Maceina and Bettoli 1998, for the weighted regression."
SMITH_2012 = "Smith et al. 2012, Trans. Am. Fish. Soc., for the first age and the allowance for overdispersion."
ZWEIFEL_SMITH_1981 = (
    "Zweifel, J. R., and P. E. Smith. 1981. Estimates of abundance and mortality of larval anchovies (1951-75): "
    "application of a new method. Rapp. P.-v. Réun. Cons. int. Explor. Mer 178: 248-259."
)

EHRHARDT_AULT_1992 = "Ehrhardt and Ault 1992, for the mean length of a catch with a largest length."
GEDAMKE_HOENIG_2006 = "Gedamke and Hoenig 2006, for mean length after changes in mortality."
HINCHLIFFE_2021 = "Hinchliffe et al. 2021, for the growth and mortality of larvae from their sizes."
HEINCKE_1913 = "Heincke 1913, for survival from the youngest age's share."
HOENIG_1998 = "Hoenig et al. 1998, for tag returns in instantaneous rates."
MILLAR_2015 = "Millar 2015, Can. J. Fish. Aquat. Sci., for the Poisson mixed model."
PAULY_1983 = "Pauly 1983, for the length-converted catch curve."
THORSON_PRAGER_2011 = "Thorson and Prager 2011, for catch curves with logistic selectivity and M by age."
WETHERALL_1986 = "Powell 1979 and Wetherall 1986, for linf and Z/k from lengths alone."
LO_1989 = "Lo, N. C. H., J. R. Hunter and R. P. Hewitt. 1989. Precision and bias of estimates of larval mortality."
QUINN_DERISO_1999 = "Quinn, T. J., and R. B. Deriso. 1999. Quantitative Fish Dynamics. Oxford University Press."
PERREAULT_2020 = "Perreault et al. 2020, for the likelihood of fish that were aged by length class."
