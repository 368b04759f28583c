<?xml version="1.0" encoding="UTF-8"?>
<Dokument xmlns="http://crd.gov.pl/wzor/2025/08/07/13818/"
 xmlns:j="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/JednostkaMalaStruktury"
 xmlns:d="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/DefinicjeTypySprawozdaniaFinansowe/"><OpisDokumentu/><DaneDokumentu/><TrescDokumentu format="text/xml" kodowanie="XML"><JednostkaMala>
<Naglowek><d:OkresOd>2025-01-01</d:OkresOd><d:OkresDo>2025-12-31</d:OkresDo><d:DataSporzadzenia>2026-03-31</d:DataSporzadzenia>
<j:KodSprawozdania kodSystemowy="SFJMAZ (2)" wersjaSchemy="1-0E">SprFinJednostkaMalaWZlotych</j:KodSprawozdania><j:WariantSprawozdania>2</j:WariantSprawozdania></Naglowek>
<WprowadzenieDoSprawozdaniaFinansowegoJednostkaMala>
<P_1><P_1A><d:NazwaFirmy>Fikcyjna Piekarnia sp. z o.o.</d:NazwaFirmy></P_1A><P_1B><FormaPrawna>17</FormaPrawna></P_1B><P_1C>9999000027</P_1C><P_1D>0000999101</P_1D></P_1>
<P_3><d:DataOd>2025-01-01</d:DataOd><d:DataDo>2025-12-31</d:DataDo></P_3>
<P_5><P_5A>1</P_5A><P_5B>1</P_5B></P_5><P_7>31</P_7><P_8>2</P_8>
</WprowadzenieDoSprawozdaniaFinansowegoJednostkaMala>
<BilansJednostkaMala>
<j:Aktywa><d:KwotaA>4480000.00</d:KwotaA><d:KwotaB>4050000.00</d:KwotaB>
<j:Aktywa_A><d:KwotaA>2480000.00</d:KwotaA><d:KwotaB>2310000.00</d:KwotaB>
<j:Aktywa_A_II><d:KwotaA>2480000.00</d:KwotaA><d:KwotaB>2310000.00</d:KwotaB></j:Aktywa_A_II></j:Aktywa_A>
<j:Aktywa_B><d:KwotaA>2000000.00</d:KwotaA><d:KwotaB>1740000.00</d:KwotaB>
<j:Aktywa_B_I><d:KwotaA>300000.00</d:KwotaA><d:KwotaB>280000.00</d:KwotaB></j:Aktywa_B_I>
<j:Aktywa_B_II><d:KwotaA>810000.00</d:KwotaA><d:KwotaB>740000.00</d:KwotaB>
<j:Aktywa_B_II_A><d:KwotaA>810000.00</d:KwotaA><d:KwotaB>740000.00</d:KwotaB></j:Aktywa_B_II_A></j:Aktywa_B_II>
<j:Aktywa_B_III><d:KwotaA>890000.00</d:KwotaA><d:KwotaB>720000.00</d:KwotaB>
<j:Aktywa_B_III_A><d:KwotaA>890000.00</d:KwotaA><d:KwotaB>720000.00</d:KwotaB>
<j:Aktywa_B_III_A_1><d:KwotaA>890000.00</d:KwotaA><d:KwotaB>720000.00</d:KwotaB></j:Aktywa_B_III_A_1></j:Aktywa_B_III_A></j:Aktywa_B_III></j:Aktywa_B></j:Aktywa>
<j:Pasywa><d:KwotaA>4480000.00</d:KwotaA><d:KwotaB>4050000.00</d:KwotaB>
<j:Pasywa_A><d:KwotaA>3174276.00</d:KwotaA><d:KwotaB>2836331.00</d:KwotaB>
<j:Pasywa_A_I><d:KwotaA>200000.00</d:KwotaA><d:KwotaB>200000.00</d:KwotaB></j:Pasywa_A_I>
<j:Pasywa_A_V><d:KwotaA>2298331.00</d:KwotaA><d:KwotaB>2060826.00</d:KwotaB></j:Pasywa_A_V>
<j:Pasywa_A_VI><d:KwotaA>675945.00</d:KwotaA><d:KwotaB>575505.00</d:KwotaB></j:Pasywa_A_VI></j:Pasywa_A>
<j:Pasywa_B><d:KwotaA>1305724.00</d:KwotaA><d:KwotaB>1213669.00</d:KwotaB>
<j:Pasywa_B_I><d:KwotaA>37000.00</d:KwotaA><d:KwotaB>34000.00</d:KwotaB></j:Pasywa_B_I>
<j:Pasywa_B_II><d:KwotaA>300000.00</d:KwotaA><d:KwotaB>360000.00</d:KwotaB>
<j:Pasywa_B_II_1><d:KwotaA>300000.00</d:KwotaA><d:KwotaB>360000.00</d:KwotaB></j:Pasywa_B_II_1></j:Pasywa_B_II>
<j:Pasywa_B_III><d:KwotaA>968724.00</d:KwotaA><d:KwotaB>819669.00</d:KwotaB>
<j:Pasywa_B_III_A><d:KwotaA>60000.00</d:KwotaA><d:KwotaB>60000.00</d:KwotaB></j:Pasywa_B_III_A>
<j:Pasywa_B_III_B><d:KwotaA>908724.00</d:KwotaA><d:KwotaB>759669.00</d:KwotaB></j:Pasywa_B_III_B></j:Pasywa_B_III></j:Pasywa_B></j:Pasywa></BilansJednostkaMala>
<RZiSJednostkaMala><j:RZiSPor>
<j:A><d:KwotaA>9130000.00</d:KwotaA><d:KwotaB>8420000.00</d:KwotaB>
<j:A_I><d:KwotaA>9130000.00</d:KwotaA><d:KwotaB>8420000.00</d:KwotaB></j:A_I></j:A>
<j:B><d:KwotaA>8290000.00</d:KwotaA><d:KwotaB>7695900.00</d:KwotaB>
<j:B_I><d:KwotaA>223200.00</d:KwotaA><d:KwotaB>207900.00</d:KwotaB></j:B_I>
<j:B_II><d:KwotaA>5828500.00</d:KwotaA><d:KwotaB>5410100.00</d:KwotaB></j:B_II>
<j:B_IV><d:KwotaA>2238300.00</d:KwotaA><d:KwotaB>2077900.00</d:KwotaB></j:B_IV></j:B>
<j:C><d:KwotaA>840000.00</d:KwotaA><d:KwotaB>724100.00</d:KwotaB></j:C>
<j:D><d:KwotaA>54800.00</d:KwotaA><d:KwotaB>50500.00</d:KwotaB></j:D>
<j:E><d:KwotaA>45600.00</d:KwotaA><d:KwotaB>42100.00</d:KwotaB></j:E>
<j:F><d:KwotaA>13400.00</d:KwotaA><d:KwotaB>10800.00</d:KwotaB></j:F>
<j:G><d:KwotaA>28100.00</d:KwotaA><d:KwotaB>32800.00</d:KwotaB>
<j:G_I><d:KwotaA>28100.00</d:KwotaA><d:KwotaB>32800.00</d:KwotaB></j:G_I></j:G>
<j:H><d:KwotaA>834500.00</d:KwotaA><d:KwotaB>710500.00</d:KwotaB></j:H>
<j:I><d:KwotaA>158555.00</d:KwotaA><d:KwotaB>134995.00</d:KwotaB></j:I>
<j:J><d:KwotaA>675945.00</d:KwotaA><d:KwotaB>575505.00</d:KwotaB></j:J></j:RZiSPor></RZiSJednostkaMala>
</JednostkaMala></TrescDokumentu></Dokument>
