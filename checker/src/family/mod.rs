//! The syntax that System S, T^vec and Trellys have in common.
