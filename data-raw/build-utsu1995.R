# Builds Table 1 of Utsu, Ogata and Matsu'ura (1995) from its transcription.
source("data-raw/cran-data.R")

table <- utils::read.csv("data-raw/tables/utsu1995_table1.csv")
save_data("utsu1995_table1", with(table, data.frame(
  mc = m_z, n, K = k, K_se = k_se, c, c_se, p, p_se
)))
