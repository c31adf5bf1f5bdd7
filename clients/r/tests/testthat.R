testthat::test_check("ecosweep")
